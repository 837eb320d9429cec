import { expect, test } from 'vitest'
import { parseCopy } from './arguments.ts'

const START9 = ['-rlptgoAXH', '--partial', '--inplace', '--timeout=300', '--info=progress2']

test('reads the copy that Start9’s SDK asks for', () => {
  const args = ['--delete', '--exclude=/cache', '--exclude=-x y', ...START9, '/a/', '/b/']
  expect(parseCopy(args)).toEqual({
    from: '/a/',
    to: '/b/',
    exclude: ['/cache', '-x y'],
    delete: true,
  })
})

test.each([
  ['an option that changes the result', [...START9, '--copy-links', '/a/', '/b/']],
  ['a short one', ['-rlptgoAXHL', '/a/', '/b/']],
  ['a copy without owners', ['-rlptAXH', '/a/', '/b/']],
  ['a source that becomes a folder of the destination', [...START9, '/a', '/b/']],
  ['two sources', [...START9, '/a/', '/c/', '/b/']],
  ['another machine', [...START9, '/a/', 'host:/b/']],
  ['a pattern as a word of its own', [...START9, '--exclude', '/a/', '/b/']],
  ['no paths', ['--version']],
])('leaves %s to the real rsync', (_, args) => {
  expect(parseCopy(args)).toBeNull()
})
