import { EventEmitter } from 'node:events'
import { pino } from 'pino'
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { HISTORY_SPAN, IDLE_INTERVAL, Metrics, WATCHED_INTERVAL } from './metrics.ts'

beforeEach(() => void vi.useFakeTimers())
afterEach(() => void vi.useRealTimers())

/** Each sample is just its number. */
function start() {
  let count = 0
  const sample = vi.fn(async (): Promise<any> => ++count)
  const metrics = new Metrics({ sample }, pino({ enabled: false }))
  onTestFinished(() => metrics[Symbol.dispose]())
  return { metrics, sample }
}

class Reader extends EventEmitter {
  frames: number[][] = []
  stalled = false
  resume = () => {}

  send(frame: string, sent: () => void) {
    this.frames.push(JSON.parse(frame))
    if (this.stalled) this.resume = sent
    else queueMicrotask(sent)
  }
}

function follow(metrics: Metrics, reader = new Reader()) {
  metrics.stream(reader as any)
  return reader
}

test('begins a stream with the history, and samples often only while it is open', async () => {
  const { metrics, sample } = start()
  await vi.advanceTimersByTimeAsync(3 * IDLE_INTERVAL)
  const reader = follow(metrics)
  await vi.advanceTimersByTimeAsync(2 * WATCHED_INTERVAL)
  expect(reader.frames).toEqual([[1, 2, 3], [4], [5]])

  reader.emit('close')
  await vi.advanceTimersByTimeAsync(WATCHED_INTERVAL + IDLE_INTERVAL)
  expect(sample).toHaveBeenCalledTimes(7)
  expect(reader.frames).toHaveLength(3)
})

test('queues nothing for a stalled reader, which goes on with what is still kept', async () => {
  const { metrics } = start()
  const reader = follow(metrics, Object.assign(new Reader(), { stalled: true }))
  await vi.advanceTimersByTimeAsync(4 * HISTORY_SPAN)
  expect(reader.frames).toEqual([[1]])

  reader.stalled = false
  reader.resume()
  await vi.advanceTimersByTimeAsync(0)
  const kept = HISTORY_SPAN / WATCHED_INTERVAL
  expect(reader.frames.slice(1).flat()).toEqual(
    Array.from({ length: kept }, (_, n) => 3 * kept + n + 1),
  )
})

test('answers a burst of calls with one sample', async () => {
  const { metrics } = start()
  expect(await Promise.all([metrics.current(), metrics.current()])).toEqual([1, 1])
  expect(await metrics.current()).toBe(1)
})

test('goes on after a sample has failed', async () => {
  const { metrics, sample } = start()
  sample.mockRejectedValueOnce(new Error('EIO'))
  await vi.advanceTimersByTimeAsync(2 * IDLE_INTERVAL)
  expect(follow(metrics).frames).toEqual([[1]])
})
