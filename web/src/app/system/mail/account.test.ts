import { expect, test } from 'vitest'
import { draftOf, settingsOf, withSecurity } from './account.ts'

const stored = {
  host: 'smtp.example.com',
  port: 587,
  security: 'starttls',
  from: 'me@example.com',
  username: 'me',
  password: null,
} as const
const draft = draftOf(stored)

test('keeps the stored password until another is typed', () => {
  expect(settingsOf({ ...draft, host: ' SMTP.example.com' }, stored)).toMatchObject({
    keepPassword: true,
  })
  expect(settingsOf({ ...draft, password: ' new ' }, stored)).toEqual({
    ...stored,
    password: ' new ',
  })
})

test('needs no password without a user name', () => {
  expect(settingsOf({ ...draft, username: '' }, stored)).not.toHaveProperty('keepPassword')
})

test.each([
  [{ host: 'other.example.com' }, 'Enter the password'],
  [{ port: '465' }, 'Enter the password'],
  [{ username: 'you' }, 'Enter the password'],
  [{ host: '' }, 'name of the mail server'],
  [{ host: 'smtp://example.com' }, 'name of the mail server'],
  [{ host: 'example.com:587' }, 'name of the mail server'],
  [{ port: '' }, '65535'],
  [{ port: '70000' }, '65535'],
  [{ from: 'Me' }, 'sender'],
])('says what is wrong with %j', (change, cause) => {
  expect(() => settingsOf({ ...draft, ...change }, stored)).toThrow(cause)
})

test('moves only the usual port with the encryption', () => {
  expect(withSecurity(draftOf(null), 'tls').port).toBe('465')
  expect(withSecurity({ ...draft, port: '2525' }, 'tls').port).toBe('2525')
})
