import { expect, test } from 'vitest'
import type { Location } from '#src/server/backup/targets/location'
import { NewLocation } from '#src/server/backup/targets/schemas'
import { additionOf, credentialsOf, draftOf, locationOf } from './draft.ts'

const server = { host: 'nas', port: 2222, user: 'ada', path: 'croft' }
const bucket = { endpoint: 'https://s3.test', bucket: 'b', path: '', accessKeyId: 'id' }

test.each<Location>([
  { type: 'sftp', ...server, hostKey: 'ssh-ed25519 AAAA' },
  { type: 'smb', ...server, share: 'backups' },
  { type: 's3', ...bucket, region: null },
  { type: 's3', ...bucket, region: 'eu' },
])('gives the server a $type location back as it was', (location) => {
  expect(NewLocation.parse(locationOf(draftOf('far', location)))).toEqual(location)
})

test('sends only the secret that is in use, and none that was left empty', () => {
  const typed = { ...draftOf(), credential: 'word', privateKey: 'key', usesKey: true }
  expect(credentialsOf({ ...typed, type: 'sftp' })).toEqual({ credential: null, privateKey: 'key' })
  expect(credentialsOf({ ...typed, type: 'smb' })).toEqual({ credential: 'word', privateKey: null })
  expect(credentialsOf(typed)).toEqual({ credential: null, privateKey: null })
  expect(credentialsOf({ ...draftOf(), type: 's3' })).toEqual({})
})

test('names what is missing, and wants a new password twice', () => {
  const draft = { ...draftOf('drive'), path: '/mnt', password: ' spaced ' }
  expect(() => additionOf({ ...draft, type: 'smb' }, { existing: true })).toThrow('“Host”')
  expect(() => additionOf(draft, { existing: false })).toThrow('differ')
  expect(additionOf(draft, { existing: true }).password).toBe(' spaced ')
})
