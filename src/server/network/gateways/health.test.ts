import { expect, test } from 'vitest'
import { nextAddress } from './endpoint.ts'
import { Health } from './health.ts'

/** Judges a peer with a keepalive of 25 seconds, at a time in seconds. */
function watch() {
  const health = new Health(0, 25)
  return (now: number, handshake: number | null, received: number, sent: number) => {
    const latestHandshake = handshake === null ? null : handshake * 1000
    return health.judge(
      { publicKey: '', endpoint: null, latestHandshake, received, sent },
      now * 1000,
    )
  }
}

test('a peer that never answers is connecting at first, and then down', () => {
  const at = watch()
  expect([at(19, null, 0, 592), at(20, null, 0, 740), at(26, 25, 92, 920)]).toEqual([
    'connecting',
    'down',
    'up',
  ])
})

test('an idle peer is up, though it answers no keepalive, until its session is over', () => {
  const at = watch()
  for (let now = 0; now <= 225; now += 5) {
    expect(at(now, 0, 92, 180 + 32 * Math.ceil(now / 25))).toBe('up')
  }
  expect(at(230, 0, 92, 500)).toBe('down')
})

test('a peer that leaves data unanswered is down much sooner, and up with its next word', () => {
  const at = watch()
  const verdicts = [at(0, 0, 92, 180), at(5, 0, 92, 900), at(30, 0, 92, 1200), at(35, 0, 92, 1400)]
  expect(verdicts).toEqual(['up', 'up', 'up', 'down'])
  expect(at(40, 39, 184, 1600)).toBe('up')
})

test('the addresses of a name take turns, and the last one stays while it has none', () => {
  const tried = [undefined, 'a', 'b', 'gone'].map((failed) => nextAddress(['a', 'b'], failed))
  expect(tried).toEqual(['a', 'b', 'a', 'a'])
  expect(nextAddress([], 'a')).toBe('a')
})
