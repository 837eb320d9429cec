import * as fc from 'fast-check'
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../../../test/support/scratch.ts'
import { Cursor } from './cursor.ts'
import { follow } from './follow.ts'
import { MAX_PAGE_BYTES, readPage, startOfLast } from './page.ts'
import { MAX_LINE, segmentName } from './segments.ts'

const TIME = '2026-01-02T03:04:05.678Z'
const lines = (...texts: string[]) => texts.map((text) => `${TIME} ${text}\n`).join('')
const messages = (entries: { message: string }[]) => entries.map((entry) => entry.message)

async function logOf(...segments: string[]) {
  const directory = await scratchFolder()
  segments.forEach((text, index) => writeFileSync(join(directory, segmentName(index + 1)), text))
  return directory
}

test('gives the last lines, oldest first, when there is no cursor', async () => {
  const page = await readPage(await logOf(lines('a', 'b'), lines('c')), { limit: 2 })
  expect(page.entries).toEqual([
    { timestamp: TIME, message: 'b' },
    { timestamp: TIME, message: 'c' },
  ])
})

test('has no lines for a service that never ran', async () => {
  const page = await readPage(join(await scratchFolder(), 'absent'), { limit: 10 })
  expect(page).toEqual({ entries: [], startCursor: null, endCursor: null })
})

test('pages through any log in both directions, without a gap or a repeat', async () => {
  const text = fc
    .tuple(fc.constantFrom('x', 'é', '🙂', ' \r'), fc.constantFrom(0, 1, 50, MAX_LINE / 4))
    .map(([unit, count]) => unit.repeat(count))
  const logs = fc.array(fc.array(text, { maxLength: 30, size: 'max' }), { maxLength: 4 })
  const property = fc.asyncProperty(logs, fc.integer({ min: 3, max: 40 }), async (log, limit) => {
    const directory = await logOf(...log.map((segment) => lines(...segment)))
    const forwards = []
    for (let cursor = '0:0'; ;) {
      const page = await readPage(directory, { limit, cursor: Cursor.parse(cursor) })
      if (page.entries.length === 0) break
      forwards.push(...messages(page.entries))
      cursor = page.endCursor!
    }
    const backwards = []
    for (let page = await readPage(directory, { limit }); page.entries.length > 0;) {
      backwards.unshift(...messages(page.entries))
      const cursor = Cursor.parse(page.startCursor)
      page = await readPage(directory, { limit, cursor, before: true })
    }
    expect(forwards).toEqual(log.flat())
    expect(backwards).toEqual(log.flat())
  })
  await fc.assert(property, { seed: 7, numRuns: 25 })
})

test('goes on from the oldest line left when a cursor’s segment has been rotated away', async () => {
  const directory = await logOf(lines('a', 'b'), lines('c'), lines('d'))
  const first = await readPage(directory, { limit: 1, cursor: Cursor.parse('0:0') })
  rmSync(join(directory, segmentName(1)))
  const next = await readPage(directory, { limit: 9, cursor: Cursor.parse(first.endCursor) })
  expect(messages(next.entries)).toEqual(['c', 'd'])
})

test('skips damage, however long, and keeps the lines around it', async () => {
  const directory = await logOf(
    `${lines('a')}${'\0'.repeat(20 * MAX_LINE)}\nno time\n${lines('b')}`,
  )
  for (const cursor of [null, Cursor.parse('0:0')]) {
    expect(messages((await readPage(directory, { limit: 9, cursor })).entries)).toEqual(['a', 'b'])
  }
})

test('ends a page at its size limit, and the cursor leads to the rest', async () => {
  const directory = await logOf(lines(...Array(200).fill('x'.repeat(MAX_LINE))))
  const first = await readPage(directory, { limit: 1000, cursor: Cursor.parse('0:0') })
  const rest = await readPage(directory, { limit: 1000, cursor: Cursor.parse(first.endCursor) })
  expect(messages(first.entries).join('').length).toBeLessThanOrEqual(MAX_PAGE_BYTES)
  expect(first.entries.length + rest.entries.length).toBe(200)
})

test.each(['', '1', '-1:0', '1:2:3', '../1:0', '1e3:0'])('refuses the cursor %j', (cursor) => {
  expect(Cursor.safeParse(cursor).success).toBe(false)
})

test('follows from the last lines, waits for a line to be whole, and crosses a rotation', async () => {
  const directory = await logOf(`${lines('a', 'b', 'c')}${TIME} ha`)
  const stop = new AbortController()
  const batches = follow(directory, await startOfLast(directory, 2), stop.signal)
  expect(messages((await batches.next()).value.entries)).toEqual(['b', 'c'])

  appendFileSync(join(directory, segmentName(1)), 'lf\n')
  writeFileSync(join(directory, segmentName(2)), lines('d'))
  expect(messages((await batches.next()).value.entries)).toEqual(['half', 'd'])

  const pending = batches.next()
  stop.abort()
  expect((await pending).done).toBe(true)
})

test('follows a log that does not exist yet', async () => {
  const directory = join(await scratchFolder(), 'later')
  const batches = follow(directory, await startOfLast(directory, 0), new AbortController().signal)
  const first = batches.next()
  mkdirSync(directory)
  writeFileSync(join(directory, segmentName(1)), lines('a'))
  expect(messages((await first).value.entries)).toEqual(['a'])
})
