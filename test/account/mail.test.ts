import { afterAll, beforeAll, expect, test } from 'vitest'
import { TestServer } from '../support/server.ts'
import { ACCOUNT, MailServer } from './mail-server.ts'

let mail: MailServer
let server: TestServer

beforeAll(async () => {
  mail = await MailServer.create()
  server = await TestServer.start({ env: mail.env })
  await mail.listen(server.namespace)
})
afterAll(async () => {
  await server?.[Symbol.asyncDispose]()
  await mail?.[Symbol.asyncDispose]()
})

const send = (changes: object) =>
  server.call('server.test-smtp', { ...ACCOUNT, to: 'owner@example.com', ...changes })

/** The mail server reports in order, so once this has arrived, all that came before it has. */
async function delivered(to: string, changes: object = {}): Promise<string> {
  await send({ ...changes, to })
  const find = () => mail.messages.find((message) => message.to.join() === to)
  await expect.poll(find).toBeDefined()
  return find()!.raw
}

test.each([
  ['starttls', 587],
  ['tls', 465],
])('delivers a test message with %s, and stores nothing', async (security, port) => {
  await server.call('server.set-name', { name: 'Attic' })
  const raw = await delivered(`${security}@example.com`, { security, port })
  expect(raw).toContain('From: Attic <attic@example.com>')
  expect(raw).toContain('Subject: Test message from Attic')
  expect((await server.state()).serverInfo.smtp).toBeNull()
})

test.each([
  ['refused', { port: 2525 }, 'refused the connection on port 2525'],
  ['credentials', { password: 'wrong' }, 'Bad credentials'],
  ['credentials', { password: null }, 'user name and password'],
  ['credentials', { username: '', password: null }, 'user name and password'],
  ['tls', { security: 'tls' }, 'Port 465 usually takes TLS'],
  ['certificate', { host: 'localhost' }, 'certificate of localhost'],
  ['certificate', { host: 'localhost', port: 465, security: 'tls' }, 'certificate of localhost'],
  ['unknown-host', { host: 'mail.invalid' }, 'mail.invalid was not found'],
  ['rejected', { to: 'nobody@example.com' }, 'No such mailbox'],
  ['sender', { from: 'Attic' }, 'one address'],
  ['sender', { from: 'a@example.com, b@example.com' }, 'one address'],
])('names the cause "%s" for %j', async (reason, changes, text) => {
  await expect(send(changes)).rejects.toMatchObject({
    kind: 'Smtp',
    info: { reason },
    message: expect.stringContaining(text),
  })
})

test('sends no password to a server that offers no encryption', async () => {
  await expect(send({ port: 25 })).rejects.toMatchObject({ info: { reason: 'tls' } })
  await delivered('after-plain@example.com')
  expect(mail.logins.filter(({ port }) => port === 25)).toEqual([])
})

test.each([
  { to: 'a@example.com\r\nBcc: b@example.com' },
  { to: 'a@example.com\n' },
  { to: 'a@example.com, b@example.com' },
  { from: 'a@example.com\r\nBcc: b@example.com' },
])('refuses %j', async (changes) => {
  await expect(send(changes)).rejects.toMatchObject({ kind: 'InvalidRequest' })
})

test('uses the stored password for its own account, and for no other', async () => {
  const kept = { password: null, keepPassword: true }
  await server.call('server.set-smtp', ACCOUNT)
  await server.call('server.set-smtp', { ...ACCOUNT, ...kept, from: 'new@example.com' })

  for (const other of [{ host: 'localhost' }, { port: 465 }, { username: 'other' }]) {
    for (const call of [send, (form: object) => server.call('server.set-smtp', form)]) {
      await expect(call({ ...ACCOUNT, ...kept, ...other })).rejects.toMatchObject({
        info: { reason: 'password-required' },
      })
    }
  }
  await expect(send({ keepPassword: true })).rejects.toThrow('not both')
  await delivered('kept@example.com', kept)

  await server.call('server.clear-smtp')
  await expect(send(kept)).rejects.toMatchObject({ info: { reason: 'password-required' } })
})
