import { isDeepStrictEqual } from 'node:util'
import pLimit from 'p-limit'
import type { Logger } from 'pino'
import { CroftError } from '../../../core/error.ts'
import type { StateStore } from '../../state/model.ts'
import type { DomainCredentials } from '../edge-plan.ts'
import type { ProblemListener } from '../problems.ts'
import type { CertificateOrder } from '../state.ts'
import { explain } from './explain.ts'
import { t } from './messages.ts'
import type { OrderOutcome } from './protocol.ts'
import { checked, Records, type Account, type Certificate, type DomainRecord } from './records.ts'
import { failureOf, nextFailure, orderOf, timeToOrder } from './schedule.ts'
import { spawnOrder } from './spawn.ts'
import { isOrderable, wantedIn, type Wanted } from './wanted.ts'

/** What is further off is found in time by the network's passes, which survive a jump of the clock. */
const NEAR = 10_000

export interface AcmeParts {
  store: StateStore
  log: Logger
  directory: string
  place?: typeof spawnOrder
}

/** What is there once the network has started. */
interface Surroundings {
  /** Runs a pass of the network: the edge is given `credentials`, and `tend` is called. */
  settled: () => Promise<void>
  notify?: ProblemListener
}

interface Running {
  wanted: Wanted
  since: string
  abort: AbortController
  done: Promise<void>
}

/** Keeps a certificate for each domain that has a provider. */
export class Acme {
  readonly #parts: AcmeParts
  readonly #files: Records
  /** What is on disk, or would be if the disk had room. */
  readonly #records = new Map<string, DomainRecord>()
  readonly #running = new Map<string, Running>()
  /** One process at a time, for the sake of memory. */
  readonly #enqueue = pLimit(1)
  #timer: NodeJS.Timeout | undefined
  #account: Account | null = null
  #surroundings: Surroundings | null = null

  constructor(parts: AcmeParts) {
    this.#parts = parts
    this.#files = new Records(parts.directory)
  }

  follow(surroundings: Surroundings): void {
    this.#surroundings = surroundings
  }

  /** For the edge. An earlier provider's certificate serves until the next has issued one. */
  async credentials(): Promise<Map<string, DomainCredentials>> {
    const credentials = new Map<string, DomainCredentials>()
    for (const fqdn of wantedIn(this.#parts.store.state).keys()) {
      // An order tells the owner why there is none.
      this.#account ??= await this.#files.account().catch(() => null)
      const { certificate } = await this.#recordOf(fqdn)
      const isValid = certificate && Date.now() < certificate.notAfter
      credentials.set(fqdn, {
        thumbprint: this.#account?.thumbprint ?? null,
        certificate: isValid ? certificate.chain + certificate.key : null,
      })
    }
    return credentials
  }

  /** Starts the orders that are due, and ends those that are no longer wanted. */
  async tend(): Promise<void> {
    const { state } = this.#parts.store
    const all = wantedIn(state)
    for (const [fqdn, { wanted, abort }] of this.#running) {
      if (all.get(fqdn)?.settings !== wanted.settings) abort.abort(cancelled(fqdn))
    }
    let soonest = Infinity
    for (const wanted of all.values()) {
      const wait = timeToOrder(await this.#recordOf(wanted.fqdn), wanted, Date.now())
      if (wait > 0) soonest = Math.min(soonest, wait)
      // A failure is recorded, and the owner is told of it.
      else if (isOrderable(state, wanted.fqdn)) this.#start(wanted).catch(() => undefined)
    }
    clearTimeout(this.#timer)
    if (soonest < NEAR)
      this.#timer = setTimeout(() => void this.#surroundings?.settled(), soonest).unref()
    await this.#publish()
  }

  /** Orders whether or not it is due, and resolves once the certificate is served. */
  async order(fqdn: string): Promise<void> {
    const { state } = this.#parts.store
    const wanted = wantedIn(state).get(fqdn)
    if (!wanted) throw new CroftError('NotFound', t('acme.no-provider', { fqdn }))
    if (!isOrderable(state, fqdn))
      throw new CroftError('InvalidRequest', t('acme.no-tls', { fqdn }))
    const earlier = this.#running.get(fqdn)
    if (earlier?.abort.signal.aborted) await earlier.done.catch(() => undefined)
    await this.#start(wanted)
  }

  async close(): Promise<void> {
    this.#surroundings = null
    for (const [fqdn, { abort }] of this.#running) abort.abort(cancelled(fqdn))
    await Promise.allSettled(Array.from(this.#running.values(), ({ done }) => done))
  }

  #start(wanted: Wanted): Promise<void> {
    const { fqdn } = wanted
    const running = this.#running.get(fqdn)
    if (running) return running.done
    if (!this.#surroundings) return Promise.reject(cancelled(fqdn))
    const abort = new AbortController()
    const done = this.#enqueue(() => this.#attempt(wanted, abort.signal)).finally(async () => {
      this.#running.delete(fqdn)
      await this.#publish()
    })
    this.#running.set(fqdn, { wanted, since: new Date().toISOString(), abort, done })
    return done
  }

  async #attempt(wanted: Wanted, signal: AbortSignal): Promise<void> {
    const { fqdn, url } = wanted
    // The edge must be answering challenges.
    await this.#surroundings?.settled()
    signal.throwIfAborted()
    const before = await this.#recordOf(fqdn)
    const told = failureOf(before, wanted)?.told ?? 'nothing'
    // First as a failure, so that a daemon which keeps crashing does not keep ordering.
    const cutShort = { now: Date.now(), error: cancelled(fqdn).message }
    await this.#save(fqdn, {
      ...before,
      failure: { ...nextFailure(before, wanted, cutShort), told },
    })

    const outcome = await this.#place(wanted, signal)
    const certificate = 'issued' in outcome ? certificateOf(wanted, outcome) : null
    if (certificate) return this.#accept(fqdn, certificate)
    if (signal.aborted) {
      await this.#save(fqdn, before)
      throw signal.reason
    }

    const unusable = { type: 'other', detail: t('acme.unusable') }
    const problem = 'problem' in outcome ? outcome.problem : { ...unusable, retryAfter: undefined }
    const error = explain(fqdn, url, problem)
    const failure = nextFailure(before, wanted, { ...problem, now: Date.now(), error })
    await this.#save(fqdn, { ...before, failure })
    this.#parts.log.warn({ fqdn }, error)
    if (failure.told !== told) {
      const expiry = failure.told === 'expiry' ? before.certificate?.notAfter : undefined
      const date = expiry === undefined ? null : new Date(expiry).toISOString().slice(0, 10)
      const text = date === null ? error : `${t('acme.expiring', { fqdn, date })} ${error}`
      this.#surroundings?.notify?.(text, wanted.packageId)
    }
    throw new CroftError('Network', error)
  }

  async #place(wanted: Wanted, signal: AbortSignal): Promise<OrderOutcome> {
    const { fqdn, url: directoryUrl, contact, caCertificate } = wanted
    const { place = spawnOrder } = this.#parts
    try {
      const { key: accountKey } = this.#account ?? (await this.#files.account())
      return await place({ fqdn, directoryUrl, contact, caCertificate, accountKey }, signal)
    } catch (error) {
      return { problem: { type: 'other', detail: CroftError.from(error).message } }
    }
  }

  async #accept(fqdn: string, certificate: Certificate): Promise<void> {
    const { store, log } = this.#parts
    await this.#save(fqdn, { certificate, failure: null })
    log.info({ fqdn, provider: certificate.provider }, 'a certificate has been issued')
    await this.#surroundings?.settled()
    const wanted = wantedIn(store.state)
    await this.#files
      .prune((name) => wanted.has(name))
      .catch((err: unknown) => log.warn({ err }, 'cannot remove expired certificates'))
  }

  async #recordOf(fqdn: string): Promise<DomainRecord> {
    const known = this.#records.get(fqdn)
    if (known) return known
    const stored = await this.#files.read(fqdn)
    if (!this.#records.has(fqdn)) this.#records.set(fqdn, stored)
    return this.#recordOf(fqdn)
  }

  async #save(fqdn: string, record: DomainRecord): Promise<void> {
    this.#records.set(fqdn, record)
    await this.#files
      .write(fqdn, record)
      .catch((err: unknown) => this.#parts.log.error({ err, fqdn }, 'cannot store an order'))
  }

  async #publish(): Promise<void> {
    const { store, log } = this.#parts
    const orders: Record<string, CertificateOrder> = {}
    for (const [fqdn, wanted] of wantedIn(store.state)) {
      const record = this.#records.get(fqdn)
      const at = this.#running.get(fqdn)?.since
      const order: CertificateOrder | null | undefined = at
        ? { status: 'ordering', at, error: null, next: null }
        : record && orderOf(record, wanted)
      if (order) orders[fqdn] = order
    }
    if (isDeepStrictEqual(orders, store.state.public.serverInfo.network.orders)) return
    await store
      .update((draft) => void (draft.public.serverInfo.network.orders = orders))
      .catch((err: unknown) => log.error({ err }, 'cannot record how orders went'))
  }
}

/** Null if it could not be served now. */
function certificateOf(
  { fqdn, url }: Wanted,
  { issued }: Extract<OrderOutcome, { issued: unknown }>,
): Certificate | null {
  const sound = checked(fqdn, issued)
  const obtainedAt = Date.now()
  return sound && sound.notAfter > obtainedAt ? { ...sound, provider: url, obtainedAt } : null
}

function cancelled(fqdn: string): CroftError {
  return new CroftError('Cancelled', t('acme.cut-short', { fqdn }))
}
