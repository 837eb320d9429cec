import { expect, test } from 'vitest'
import { missingDrive, mountPointOf, mountPointsInFstab } from './drive.ts'

const MOUNTED = ['/', '/run', '/home', '/mnt/in', '/media/ann/stick']
const CONFIGURED = ['/', '/home', '/backup', '/mnt/in/nested']

test.each([
  ['/backup', '/backup'],
  ['/backup/croft', '/backup'],
  ['/backups', undefined],
  ['/home/ann/croft', undefined],
  ['/mnt/usb/croft', '/mnt/usb'],
  ['/mnt/in/croft', undefined],
  ['/mnt/in/nested/croft', '/mnt/in/nested'],
  ['/media/ann/stick', undefined],
  ['/run/media/ann/stick', '/run/media/ann'],
])('above %s, the drive that is missing is %s', (path, expected) => {
  expect(missingDrive(path, MOUNTED, CONFIGURED)).toBe(expected)
})

test('finds the innermost mount', () => {
  expect(mountPointOf('/mnt/in/a', MOUNTED)).toBe('/mnt/in')
  expect(mountPointOf('/mnt/inn', MOUNTED)).toBe('/')
})

test('reads fstab', () => {
  const fstab = [
    '# /dev/sdc1 /old ext4',
    '  UUID=1\t/my\\040drive/ ext4 nofail 0 2',
    '/swapfile none swap sw',
    '//nas/share /nas cifs noauto',
  ]
  expect(mountPointsInFstab(fstab.join('\n'))).toEqual(['/my drive', '/nas'])
})
