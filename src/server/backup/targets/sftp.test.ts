import { expect, test } from 'vitest'
import { NewLocation } from './schemas.ts'
import { sshConfig, tidyPrivateKey } from './sftp.ts'

const KEY = '-----BEGIN OPENSSH PRIVATE KEY-----\nAAAA\nBBBB\n-----END OPENSSH PRIVATE KEY-----\n'
const server = { type: 'sftp', host: 'nas', port: 22, user: 'ann', path: '' } as const

test.each([
  KEY.trim(),
  KEY.replaceAll('\n', '\r\n'),
  KEY.replaceAll('\n', '\r'),
  `\uFEFF\n${KEY.replaceAll('\n', ' \n  ')}\n`,
  KEY.replaceAll('\n', '\n\n'),
])('mends the key %j', (text) => {
  expect(tidyPrivateKey(text)).toBe(KEY)
})

test('keeps the empty line after the headers of an encrypted PEM key', () => {
  const key = KEY.replace('AAAA', 'Proc-Type: 4,ENCRYPTED\nDEK-Info: AES-128-CBC,00\n\nAAAA')
  expect(tidyPrivateKey(key)).toBe(key)
})

test.each(['ssh-ed25519 AAAA ann@nas', KEY.slice(0, 50)])('refuses %j as a key', (text) => {
  expect(() => tidyPrivateKey(text)).toThrow('no private key')
})

test('keeps a user name as one word of the settings', () => {
  const config = sshConfig({ ...server, user: '-a" b\\', hostKey: '' }, false)
  expect(config).toContain('\nUser "-a\\" b\\\\"\n')
})

test.each([{ host: '-oPort=1' }, { host: 'a,b' }, { user: 'a\nPort 1' }, { hostKey: 'a b\nc d' }])(
  'refuses %j',
  (change) => {
    expect(NewLocation.safeParse(server).success).toBe(true)
    expect(NewLocation.safeParse({ ...server, ...change }).success).toBe(false)
  },
)
