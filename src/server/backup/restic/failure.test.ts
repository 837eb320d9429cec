import { expect, test } from 'vitest'
import { failureOf } from './failure.ts'
import { complaintOf } from './output.ts'
import { isHopeless } from './signs.ts'

const target = { address: '/mnt/usb', patience: 60 }
const QUESTION = 'Is there a repository at the following location?'
const OPEN = 'Fatal: unable to open config file: Stat:'
const SAVE = 'Save(<data/1e7d37f8b8>) returned error, retrying after 582ms:'

const judge = (lines: string[], stalled = false) =>
  failureOf({ exitCode: 1, stalled, complaints: lines.map(complaintOf) }, target, ['/data/staging'])

test.each([
  ['password', ['{"message_type":"exit_error","message":"Fatal: wrong password or no key found"}']],
  ['missing', [`${OPEN} The specified key does not exist.`, QUESTION]],
  [
    'missing',
    ['Stat(<config/>) returned error, retrying after 1s: Stat: The bucket does not exist'],
  ],
  ['credentials', [`${OPEN} The Access Key Id you provided does not exist in our records.`]],
  ['denied', [`${OPEN} Access Denied.`, QUESTION]],
  ['unreachable', [`${OPEN} Get "http://127.0.0.1:9/b": dial tcp: connection refused`, QUESTION]],
  ['unreachable', ['rclone: ERROR : connection reset', `${OPEN} <config/> does not exist`]],
  ['failed', [`${OPEN} 502 Bad Gateway`, QUESTION]],
  ['full', [`${SAVE} Write: sftp: "Failure" (SSH_FX_FAILURE)`]],
  ['failed', ['ignoring error for /a: write /data/staging/a: no space left on device']],
])('finds the reason %s in %j', (reason, lines) => {
  expect(judge(lines).info).toEqual({ reason })
})

test('gives the cause of a stall where restic has named one', () => {
  expect(judge([], true)).toMatchObject({
    kind: 'Timeout',
    message: expect.stringContaining('60 seconds'),
  })
  expect(judge([`${SAVE} connection lost`], true).kind).toBe('Network')
})

test('names the folder by its path, and shows the new host key', () => {
  expect(judge(['open /proc/self/fd/3/data/1: input/output error']).message).toContain(
    'open /mnt/usb/data/1',
  )
  expect(judge(['SHA256:a+b/c.', 'Host key verification failed.']).message).toContain(
    'SHA256:a+b/c',
  )
})

test('lets restic retry only what may pass', () => {
  expect(isHopeless(`${SAVE} write: no space left on device`)).toBe(true)
  expect(isHopeless(`${SAVE} open: read-only file system`)).toBe(true)
  expect(isHopeless(`${SAVE} dial tcp: connection refused`)).toBe(false)
})
