import { afterEach, expect, test } from 'vitest'
import { followLocale } from '#src/core/i18n/locale'
import { formatAgo, formatBytes } from './format.ts'

afterEach(() => followLocale(() => null))

test.each([
  [0, '0 B'],
  [1023, '1,023 B'],
  [1536, '1.5 KiB'],
  [200 * 1024 ** 2, '200 MiB'],
  [2048 * 1024 ** 4, '2,048 TiB'],
])('writes %d bytes as %s', (bytes, text) => {
  expect(formatBytes(bytes).replace('\u00a0', ' ')).toBe(text)
})

test('tells how long ago, in the page’s language, and never in the future', () => {
  const now = Date.parse('2026-03-10T12:00:00Z')
  expect(formatAgo('2026-03-10T11:54:30Z', now)).toBe('5 minutes ago')
  expect(formatAgo('2026-03-10T12:03:00Z', now)).toBe('now')
  followLocale(() => 'de_DE')
  expect(formatAgo('2026-03-07T11:00:00Z', now)).toBe('vor 3 Tagen')
})
