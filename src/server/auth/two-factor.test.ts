import { TOTP, URI } from 'otpauth'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { callFrom, openParts } from '../../../test/api/parts.ts'
import { Streams } from '../api/streams.ts'
import { PER_ADDRESS, SHORT_CODES } from './attempts.ts'
import { Auth } from './auth.ts'
import { RECOVERY_CODES } from './recovery-codes.ts'

const password = 'correct horse'
const local = callFrom(null)
const remote = callFrom('192.0.2.7')
const STEP = 30_000

beforeEach(() => void vi.useFakeTimers({ toFake: ['Date', 'performance'] }))
afterEach(() => vi.useRealTimers())

const outcomeOf = (attempt: Promise<unknown>) =>
  attempt.then(
    () => 'ok',
    (error) => error.info?.reason ?? error.kind,
  )

async function setUp() {
  const parts = await openParts()
  const auth = new Auth({ ...parts, streams: new Streams() })
  await auth.setUp({ password, name: 'Attic: top' }, local)
  const logIn = (code?: string, call = remote) => outcomeOf(auth.logIn(password, call, code))
  return { ...parts, auth, twoFactor: auth.twoFactor, logIn }
}

async function turnedOn() {
  const parts = await setUp()
  const app = URI.parse((await parts.twoFactor.begin(local)).uri) as TOTP
  const code = (steps = 0) => app.generate({ timestamp: Date.now() + steps * STEP })
  const recovery = await parts.twoFactor.enable(password, code(), local)
  const wrong = ['000000', '111111'].find((token) => app.validate({ token, window: 5 }) === null)!
  return { ...parts, code, recovery, wrong }
}

test('stays off until the session that began shows the password and a code', async () => {
  const { auth, twoFactor, logIn } = await setUp()
  const token = await auth.logIn(password, remote)
  const other = callFrom('192.0.2.7', { caller: auth.sessions.identify(token)! })
  expect(await outcomeOf(twoFactor.enable(password, '123456', local))).toBe('not-begun')

  const { secret, uri } = await twoFactor.begin(local)
  expect(URI.parse(uri)).toMatchObject({ issuer: 'Croft', label: 'Attic  top' })
  const code = new TOTP({ secret }).generate()
  expect(await outcomeOf(twoFactor.enable('wrong', code, local))).toBe('IncorrectPassword')
  expect(await outcomeOf(twoFactor.enable(password, 'é12345', local))).toBe('wrong-code')
  expect(await outcomeOf(twoFactor.enable(password, code, other))).toBe('not-begun')
  expect(await logIn()).toBe('ok')

  await twoFactor.enable(password, code, local)
  expect(twoFactor.status()).toEqual({ enabled: true, recoveryCodesLeft: RECOVERY_CODES })
  expect(auth.sessions.list()).toEqual({})
  expect(await outcomeOf(twoFactor.begin(local))).toBe('on')
})

test('says that it wants a code only to someone who has the password', async () => {
  const { auth, logIn, code } = await turnedOn()
  expect(await outcomeOf(auth.logIn('wrong', remote, code(1)))).toBe('IncorrectPassword')
  for (const none of [undefined, '', ' ']) expect(await logIn(none)).toBe('code-required')
  expect(await logIn(code(1).replace(/^.../, '$& '))).toBe('ok')
})

test('takes codes one step off, but none twice and none older than the last', async () => {
  const { logIn, code } = await turnedOn()
  expect(await logIn(code(), local)).toBe('wrong-code')
  vi.advanceTimersByTime(10 * STEP)
  const outcomes = []
  for (const steps of [-2, 2, -1, 1, 1, 0])
    outcomes.push((await logIn(code(steps), local)) === 'ok')
  expect(outcomes).toEqual([false, false, true, true, false, false])
})

test('lets one of several simultaneous sign-ins use a code', async () => {
  const { logIn, code, recovery } = await turnedOn()
  for (const each of [code(1), recovery[0]!]) {
    const outcomes = await Promise.all([1, 2, 3].map(() => logIn(each, local)))
    expect(outcomes.toSorted()).toEqual(['ok', 'wrong-code', 'wrong-code'])
  }
})

test('takes a recovery code however it is typed, and stores none', async () => {
  const { logIn, recovery, twoFactor, store } = await turnedOn()
  const typed = recovery[3]!.replaceAll('O', '0').replace('-', ' – ').toLowerCase()
  expect(await logIn(typed)).toBe('ok')
  expect(twoFactor.status().recoveryCodesLeft).toBe(RECOVERY_CODES - 1)
  const stored = JSON.stringify(store.state).replaceAll('-', '')
  for (const each of recovery) expect(stored).not.toContain(each.replaceAll('-', ''))
})

test('counts wrong codes, whatever right passwords come between them', async () => {
  const { logIn, code, wrong } = await turnedOn()
  for (let guess = 0; guess < PER_ADDRESS.burst; guess++) {
    expect(await logIn()).toBe('code-required')
    expect(await logIn(guess % 2 ? wrong : 'AAAA-AAAA')).toBe('wrong-code')
  }
  expect(await logIn(code(1))).toBe('RateLimited')
})

test('limits guesses at six digits from all addresses, without locking the owner out', async () => {
  const { logIn, code, wrong, recovery } = await turnedOn()
  expect(await logIn(recovery[0])).toBe('ok')
  for (let guess = 0; guess < SHORT_CODES.burst; guess++) {
    expect(await logIn(wrong, callFrom(`198.51.100.${guess}`))).toBe('wrong-code')
  }
  const elsewhere = callFrom('203.0.113.1')
  expect(await logIn(code(1), elsewhere)).toBe('RateLimited')
  expect(await logIn(recovery[1], elsewhere)).toBe('ok')
  expect(await logIn(code(1))).toBe('ok')
})

test('replaces the recovery codes and turns off, each only with the password', async () => {
  const { logIn, recovery, twoFactor } = await turnedOn()
  expect(await outcomeOf(twoFactor.replaceRecoveryCodes('wrong', local))).toBe('IncorrectPassword')
  expect(await outcomeOf(twoFactor.disable('wrong', local))).toBe('IncorrectPassword')
  const [fresh] = await twoFactor.replaceRecoveryCodes(password, local)
  expect([await logIn(recovery[0]), await logIn(fresh)]).toEqual(['wrong-code', 'ok'])
  await twoFactor.disable(password, local)
  expect(await logIn()).toBe('ok')
  expect(await outcomeOf(twoFactor.replaceRecoveryCodes(password, local))).toBe('off')
})

test('outlasts a change of the password, but not a reset', async () => {
  const { auth, logIn } = await turnedOn()
  await auth.changePassword(password, password, local)
  expect(await logIn()).toBe('code-required')
  await auth.resetPassword(password, local)
  expect(await logIn()).toBe('ok')
})
