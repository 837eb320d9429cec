import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { readDomain } from './domain-name.ts'
import { Domain, Hostname } from './domain.ts'

test.each([
  ' Cloud.Example.COM. ',
  'https://cloud.example.com',
  'HTTP://cloud.example.com./login?next=/a:1#b',
  'cloud.example.com/',
  '<https://cloud.example.com>',
  '“cloud.example.com”',
  '\ufeffcloud.example.com\u200b\r\n',
  '\u00a0ｃｌｏｕｄ。example．com',
])('reads %j', (text) => expect(Domain.parse(text)).toBe('cloud.example.com'))

test.each([
  ['Bücher.example', 'xn--bcher-kva.example'],
  ['bu\u0308cher.example', 'xn--bcher-kva.example'],
  ['faß.de', 'xn--fa-hia.de'],
  ['https://пример.рф/путь', 'xn--e1afmkfd.xn--p1ai'],
])('spells %s as a browser does', (text, domain) => expect(Domain.parse(text)).toBe(domain))

test.each([
  ['a.com:8443', 'without a port'],
  ['https://a.com:443/', 'without a port'],
  ['*.a.com', 'wildcard'],
  ['192.168.1.10', 'an IP address'],
  ['https://192.168.1.10:8443/', 'an IP address'],
  ['2001:db8::1', 'an IP address'],
  ['[::1]:443', 'an IP address'],
  ['nas.local', '.local are reserved'],
  ['web.startos.', '.startos are reserved'],
  ...[
    '',
    'nas',
    'a..com',
    '-a.com',
    'a_b.com',
    'me@a.com',
    'mé@a.com',
    'a.com,b.com',
    '0x7f.1',
  ].map((text) => [text, 'Give one domain']),
  ['a.com b.com', 'Give one domain'],
  ['a.com/\nb.com', 'Give one domain'],
  [`${'a'.repeat(64)}.com`, 'Give one domain'],
  [`${'abcdefg.'.repeat(32)}com`, 'Give one domain'],
])('refuses %j', (text, message) => {
  expect(Domain.safeParse(text).error?.issues[0]?.message).toContain(message)
})

test('whatever it takes is plain, and reads as itself', async () => {
  const noise = fc.string({ unit: 'grapheme', maxLength: 3 })
  await fc.assert(
    fc.property(noise, fc.domain(), noise, (before, domain, after) => {
      const read = readDomain(`${before}${domain}${after}`)
      if ('problem' in read) return
      expect(read.domain).toMatch(/^[a-z0-9.-]+$/)
      expect(readDomain(read.domain)).toEqual(read)
    }),
  )
})

test('a host name is one label, which may be given with .local', () => {
  expect(Hostname.parse(' Attic.local. ')).toBe('attic')
  for (const text of ['', 'a.b', 'my server', 'attic-', 'büro', 'a'.repeat(64)]) {
    expect(Hostname.safeParse(text).success, text).toBe(false)
  }
})
