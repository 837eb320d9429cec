import { setImmediate as tick } from 'node:timers/promises'
import { expect, test } from 'vitest'
import { Turns } from './turns.ts'

const { signal } = new AbortController()

test('gives a key to one holder at a time, also when one in between gives up', async () => {
  const turns = new Turns()
  const first = await turns.take('a', signal)
  const impatient = new AbortController()
  const second = turns.take('a', impatient.signal)
  let admitted = false
  const third = turns.take('a', signal).then(() => (admitted = true))

  using _other = await turns.take('b', signal)
  impatient.abort(new Error('Gave up'))
  await expect(second).rejects.toThrow('Gave up')
  await tick()
  expect(admitted).toBe(false)
  first[Symbol.dispose]()
  expect(await third).toBe(true)
})
