import { expect, test } from 'vitest'
import { formatTargetAddress, parseTargetAddress } from './target-address.ts'

const sftp = { type: 'sftp', host: 'nas', port: 22, user: 'ann' }
const smb = { type: 'smb', host: 'nas', port: 445, user: 'ann', share: 'home' }
const s3 = { type: 's3', bucket: 'b', path: 'x/y' }

test.each([
  ['/mnt/usb/my backups', { type: 'folder', path: '/mnt/usb/my backups' }],
  ['./a:b', { type: 'folder', path: './a:b' }],
  ['file:///mnt/a%20b', { type: 'folder', path: '/mnt/a b' }],
  ['sftp://ann@nas/srv/b/', { ...sftp, path: '/srv/b' }],
  [' SFTP://ann@nas:2222//srv/b\n', { ...sftp, port: 2222, path: '/srv/b' }],
  ['sftp://ann@nas/~/b', { ...sftp, path: 'b' }],
  ['sftp://ann@nas', { ...sftp, path: '' }],
  ['sftp://ann@nas/', { ...sftp, path: '/' }],
  ['sftp://ann@[fd00::1]:23/100%/#1?', { ...sftp, host: 'fd00::1', port: 23, path: '/100%/#1?' }],
  ['sftp://ann@corp@nas/a@b', { ...sftp, user: 'ann@corp', path: '/a@b' }],
  ['sftp:ann@nas:/srv/b', { ...sftp, path: '/srv/b' }],
  ['sftp:ann@nas:b', { ...sftp, path: 'b' }],
  ['ann@nas:~/-b', { ...sftp, path: '-b' }],
  ['s3://b/x/y/', { ...s3, endpoint: null }],
  ['s3:https://s3.test/b/x/y', { ...s3, endpoint: 'https://s3.test' }],
  ['s3:s3.test/b/x/y', { ...s3, endpoint: 'https://s3.test' }],
  ['s3://s3.test:9000/b/x/y', { ...s3, endpoint: 'https://s3.test:9000' }],
  ['s3:http://[::1]:9000/b', { ...s3, endpoint: 'http://[::1]:9000', path: '' }],
  ['smb://ann@nas:4445/home/a%20b/c', { ...smb, port: 4445, path: 'a b/c' }],
  ['smb://CORP;ann@nas/home', { ...smb, user: 'CORP\\ann', path: '' }],
  ['\\\\nas\\home\\b', { ...smb, user: 'guest', path: 'b' }],
])('reads %j, and what it shows for that', (text, expected) => {
  const { address } = parseTargetAddress(text)
  expect(address).toEqual(expected)
  expect(parseTargetAddress(formatTargetAddress(address)).address).toEqual(address)
})

test.each([
  ['smb://ann:p@ss:#1@nas/home', 'p@ss:#1'],
  ['sftp://ann:a%2Fb%20@nas/b', 'a/b '],
  ['s3:https://ann:50%+x@s3.test/b', '50%+x'],
])('takes the password out of %s', (text, credential) => {
  const parsed = parseTargetAddress(text)
  expect(parsed).toMatchObject({ user: 'ann', credential })
  expect(formatTargetAddress(parsed.address)).not.toContain(credential)
})

test.each([
  ['', 'A target is'],
  ['https://ann:hunter2@nas/b', 'A target is'],
  ['sftp://nas/b', 'Name the user'],
  ['sftp:ann@nas:2222/b', 'To name a port'],
  ['smb://ann:hunter2/x@nas/home', 'write / as %2F'],
  ['smb://ann:hunter2@nas', 'Name the share'],
  ['s3:https://s3.test/', 'Name the bucket'],
])('refuses %j without repeating it', (text, advice) => {
  expect(() => parseTargetAddress(text)).toThrow(advice)
  expect(() => parseTargetAddress(text)).not.toThrow('hunter2')
})
