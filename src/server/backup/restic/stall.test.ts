import { expect, test } from 'vitest'
import { countIn } from './output.ts'
import { StallWatch, usageOf } from './stall.ts'

const LIMIT = 60
const retry = (request: string) => `${request} returned error, retrying after 1s: refused`

/** The second at which the watch gives up, within ten minutes. */
function end(each: (second: number, watch: StallWatch) => { bytes?: number; ticks?: number }) {
  const watch = new StallWatch(LIMIT)
  for (let second = 1; second <= 600; second++) {
    const { bytes = 0, ticks = 0 } = each(second, watch)
    if (watch.tick({ read: bytes, written: 0, ticks })) return second
  }
  return null
}

test('gives up on a process that only keeps its connection alive', () => {
  expect(end((second) => ({ bytes: second * 100, ticks: second }))).toBe(LIMIT)
})

test('bears with a slow line, with long computing, and with files that are only looked at', () => {
  expect(end((second) => ({ bytes: second * 2000 }))).toBeNull()
  expect(end((second) => ({ ticks: second * 10 }))).toBeNull()
  expect(end((second, watch) => (watch.progress(second), {}))).toBeNull()
})

test.each([
  ['a write that keeps failing', [retry('Save(<data/1>)')], LIMIT],
  [
    'a write that has recovered',
    [retry('Save(<data/1>)'), 'Save(<data/1>) operation successful after 1 retries'],
    null,
  ],
  ['a read that restic has left behind', [retry('Load(<data/1>, 0, 0)')], null],
])('while data moves, judges %s', (_, lines, expected) => {
  const ended = end((second, watch) => {
    if (second === 1) for (const line of lines) watch.hear(line)
    return { bytes: second * 1e6 }
  })
  expect(ended).toBe(expected)
})

test('takes restic’s count for progress, but not its clock', () => {
  const line = (time: number, done: number) => `[0:${time}] 1.00%  ${done} / 900 files deleted`
  expect(end((second, watch) => (watch.progress(countIn(line(second, second))!), {}))).toBeNull()
  expect(end((second, watch) => (watch.progress(countIn(line(second, 7))!), {}))).toBe(LIMIT)
})

test('waits if the kernel counts nothing', () => {
  const watch = new StallWatch(1)
  expect([watch.tick(null), watch.tick(null)]).toEqual([false, false])
  expect(usageOf(-1)).toBeNull()
})
