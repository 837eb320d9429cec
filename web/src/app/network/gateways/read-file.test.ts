import { expect, test } from 'vitest'
import { readText } from './read-file.ts'

const TEXT = '# Zürich\r\n[Interface]\r\n'
const MARKED = `\ufeff${TEXT}`

const read = (bytes: Buffer) => readText(new File([new Uint8Array(bytes)], 'home.conf'))

test.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(MARKED)],
  ['UTF-16LE', Buffer.from(MARKED, 'utf16le')],
  ['UTF-16BE', Buffer.from(MARKED, 'utf16le').swap16()],
])('reads %s', async (_, bytes) => {
  expect(await read(bytes)).toBe(TEXT)
})

test.each([
  ['an archive', Buffer.from('PK\x03\x04\x14\0\0\0')],
  ['a large file', Buffer.alloc(300_000, 'a')],
])('refuses %s by its name', async (_, bytes) => {
  await expect(read(bytes)).rejects.toThrow('home.conf is no WireGuard file')
})
