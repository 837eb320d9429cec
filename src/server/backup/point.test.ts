import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { pointOf, tagsOf } from './point.ts'

const stamp = { id: 'ab'.repeat(32), time: '2026-03-01T02:00:00.000Z' }

test('reads back whatever names it has written, in tags that restic does not split', async () => {
  const name = fc.string({ unit: 'grapheme' })
  const property = fc.property(name, name, (serverName, title) => {
    const facts = {
      server: { id: 'f00d', name: serverName },
      service: { id: 'web', title, version: '#quantum:1.0.0-rc.1:0' },
      ...{ schedule: 'nightly', files: 3, bytes: 2 ** 45 },
    }
    const tags = tagsOf(facts)
    expect(tags.join('')).not.toMatch(/[,\s]/)
    expect(pointOf({ ...stamp, tags })).toEqual({ ...stamp, ...facts })
  })
  await fc.assert(property, { seed: 1 })
})

// Points outlast releases: when this fails, the code is wrong.
test('reads the tags of format 1', () => {
  const tags =
    'croft=1 server=f00d server-name=The+attic service=web title=Web version=1.0.0%3A0 files=2 bytes=9'
  expect(pointOf({ ...stamp, tags: tags.split(' ') })).toEqual({
    ...stamp,
    server: { id: 'f00d', name: 'The attic' },
    service: { id: 'web', title: 'Web', version: '1.0.0:0' },
    ...{ schedule: null, files: 2, bytes: 9 },
  })
})

test.each([[[]], [['laptop']], [['croft=1', 'service=../etc']]])(
  'passes over a snapshot with the tags %j',
  (tags) => expect(pointOf({ ...stamp, tags })).toBeNull(),
)
