import { generateKeyPairSync } from 'node:crypto'
import { once } from 'node:events'
import { mkdtemp, readdir, rm, writeFile } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { pino } from 'pino'
import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { modelState } from '../../../../test/network/support/model.ts'
import type { State, StateStore } from '../../state/model.ts'
import { refreshAddresses } from '../addresses.ts'
import { exportKey } from '../ca/authority-file.ts'
import { issueCertificate } from '../ca/certificate.ts'
import { addPublicDomain, removeDomain } from '../domains.ts'
import { Acme } from './acme.ts'
import type { OrderOutcome } from './protocol.ts'
import { removeProvider, setProvider } from './providers.ts'
import type { spawnOrder } from './spawn.ts'

const DAY = 24 * 60 * 60 * 1000
const PROVIDER = 'https://ca.example/dir'
const DOMAIN = { packageId: null, hostId: 'admin', fqdn: 'box.example.com' }
const REFUSED = { problem: { type: 'connection', detail: 'refused' } }

const place = vi.fn<typeof spawnOrder>()
const notify = vi.fn()
let directory: string
let state: State
let acme: Acme

function issue(name = DOMAIN.fqdn, days = 90): OrderOutcome {
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' })
  const subject = { commonName: name, privateKey }
  const validity = { notBefore: new Date(), notAfter: new Date(Date.now() + days * DAY) }
  const chain = issueCertificate({ subject, issuer: subject, ...validity, role: { names: [name] } })
  return { issued: { chain, key: exportKey(privateKey) } }
}

function startDaemon() {
  const store = { state, update: async (recipe: any) => recipe(state) } as unknown as StateStore
  acme = new Acme({ store, log: pino({ enabled: false }), directory, place })
  acme.follow({ settled: async () => undefined, notify })
}

const order = () => state.public.serverInfo.network.orders[DOMAIN.fqdn]
const certificate = async () => (await acme.credentials()).get(DOMAIN.fqdn)?.certificate

/** A pass of the network some time later, and any order that it starts. */
async function after(milliseconds: number) {
  vi.setSystemTime(Date.now() + milliseconds)
  await acme.credentials()
  await acme.tend()
  while (order()?.status === 'ordering') await new Promise(setImmediate)
}

beforeEach(async () => {
  vi.useFakeTimers({ toFake: ['Date'] })
  place.mockReset().mockImplementation(async () => issue())
  notify.mockReset()
  directory = await mkdtemp(join(tmpdir(), 'croft-acme-'))
  state = modelState()
  setProvider(state, PROVIDER, { contact: [], caCertificate: null })
  addPublicDomain(state, { ...DOMAIN, gateway: 'eth0', acme: PROVIDER })
  refreshAddresses(state)
  startDaemon()
})

afterEach(async () => {
  await acme.close()
  vi.useRealTimers()
  await rm(directory, { recursive: true })
})

test('keeps its certificate and account across a restart, and renews after downtime', async () => {
  await after(0)
  const first = await acme.credentials()
  startDaemon()
  await after(59 * DAY)
  expect(await acme.credentials()).toEqual(first)
  expect(place).toHaveBeenCalledTimes(1)

  startDaemon()
  await after(100 * DAY)
  expect(order()?.status).toBe('issued')
  expect(await certificate()).not.toBe(first.get(DOMAIN.fqdn)?.certificate)
})

test('backs off across a restart', async () => {
  place.mockResolvedValue(REFUSED)
  await after(0)
  startDaemon()
  await after(4 * 60_000)
  expect(order()).toMatchObject({ status: 'failed', error: expect.stringContaining('port 80') })
  expect(place).toHaveBeenCalledTimes(1)
  await after(60_000)
  expect(place).toHaveBeenCalledTimes(2)
})

test('counts an order in which the daemon died as a failure', async () => {
  const earlier = acme
  place.mockImplementation(async (_, signal) => (await once(signal, 'abort'), REFUSED))
  await acme.tend()
  await vi.waitUntil(() => place.mock.calls.length > 0)
  startDaemon()
  await after(1000)
  expect(place).toHaveBeenCalledTimes(1)
  await earlier.close()
})

test('notifies of a failed renewal once, again near the expiry, and then serves no more', async () => {
  await after(0)
  place.mockResolvedValue(REFUSED)
  await after(60 * DAY + 1000)
  for (let day = 61; day < 90; day++) {
    startDaemon()
    await after(DAY)
  }
  expect(notify.mock.calls).toEqual([
    [expect.stringMatching(/^ca.example could not reach/), null],
    [expect.stringContaining('is valid only until'), null],
  ])
  expect(await certificate()).toContain('BEGIN CERTIFICATE')
  await after(2 * DAY)
  expect(await certificate()).toBeNull()
})

test.each([
  ['domain', () => removeDomain(state, DOMAIN, 'publicDomains')],
  ['provider', () => removeProvider(state, PROVIDER)],
])('a removed %s ends the order under way, and gets no other', async (_, remove) => {
  place.mockImplementation(async (_, signal) => (await once(signal, 'abort'), REFUSED))
  const ordering = expect(acme.order(DOMAIN.fqdn)).rejects.toThrow('cut short')
  await vi.waitUntil(() => place.mock.calls.length > 0)
  remove()
  await acme.tend()
  await ordering
  await after(DAY)
  expect([order(), place.mock.calls.length, notify.mock.calls]).toEqual([undefined, 1, []])
})

test('a domain that comes back has its certificate, and an expired one is removed', async () => {
  const move = async (from: string, to: string, wait: number) => {
    removeDomain(state, { ...DOMAIN, fqdn: from }, 'publicDomains')
    addPublicDomain(state, { ...DOMAIN, fqdn: to, gateway: 'eth0', acme: PROVIDER })
    refreshAddresses(state)
    await after(wait)
  }
  await after(0)
  await move(DOMAIN.fqdn, DOMAIN.fqdn, DAY)
  expect(place).toHaveBeenCalledTimes(1)

  place.mockImplementation(async ({ fqdn }) => issue(fqdn))
  await move(DOMAIN.fqdn, 'new.example.com', 90 * DAY)
  await acme.order('new.example.com')
  expect(await readdir(join(directory, 'domains'))).toEqual(['new.example.com'])
})

test.each([
  ['another name', () => issue('other.example.com')],
  ['a time that is over', () => issue(DOMAIN.fqdn, -1)],
  ['nothing', () => ({ issued: { chain: '<html>', key: '' } })],
])('serves no certificate for %s', async (_, outcome) => {
  place.mockImplementation(async () => outcome())
  await after(0)
  expect([order()?.status, await certificate()]).toEqual(['failed', null])
})

test('orders again when its files are damaged', async () => {
  await after(0)
  for (const file of ['account.pem', `domains/${DOMAIN.fqdn}/record.json`]) {
    await writeFile(join(directory, file), '{"certifi')
  }
  startDaemon()
  await after(0)
  expect([order()?.status, place.mock.calls.length]).toEqual(['issued', 2])
})

test('orders nothing for a domain that is switched off', async () => {
  state.public.serverInfo.network.host.bindings[80]!.addresses.disabled = [[DOMAIN.fqdn, 443]]
  await after(0)
  await expect(acme.order(DOMAIN.fqdn)).rejects.toThrow('switched on')
  expect(place).not.toHaveBeenCalled()
})
