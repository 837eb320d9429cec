import type { CertificateOrder } from '../state.ts'
import type { Certificate, DomainRecord, Failure } from './records.ts'
import type { Wanted } from './wanted.ts'

const MINUTE = 60_000
const DAY = 24 * 60 * MINUTE
/** Doubled each time, this makes four failures in an hour. Let's Encrypt allows five. */
const FIRST_DELAY = 5 * MINUTE
const LEAST_LATER_DELAY = 20 * MINUTE
const MAX_RETRY_AFTER = 7 * DAY

type Settings = Pick<Wanted, 'url' | 'settings'>

/** With a third of its lifetime left, but never at once, however far it was backdated. */
export function renewalTime({ notBefore, notAfter, obtainedAt }: Certificate): number {
  return Math.max(notAfter - (notAfter - notBefore) / 3, (obtainedAt + notAfter) / 2)
}

/** How many milliseconds remain until the next order. None or fewer if it is due. */
export function timeToOrder(record: DomainRecord, wanted: Settings, now: number): number {
  const failure = failureOf(record, wanted)
  // A failure in the future was recorded by a clock that was wrong.
  if (failure) return now < failure.at ? 0 : failure.next - now
  return record.certificate?.provider === wanted.url ? renewalTime(record.certificate) - now : 0
}

/** What to record if an order fails now. `told` says what the owner should have heard by then. */
export function nextFailure(
  record: DomainRecord,
  wanted: Settings,
  { now, error, retryAfter }: { now: number; error: string; retryAfter?: string },
): Failure {
  const { certificate } = record
  const count = (failureOf(record, wanted)?.count ?? 0) + 1
  const left = certificate ? certificate.notAfter - now : 0
  // A short-lived certificate must not run out between two attempts.
  const longest = left > 0 ? Math.min(DAY, Math.max(LEAST_LATER_DELAY, left / 4)) : DAY
  const delay = Math.min(FIRST_DELAY * 2 ** (count - 1), longest)
  const next = now + Math.max(delay, Math.min(delayAsked(retryAfter, now), MAX_RETRY_AFTER))
  const expiresSoon = certificate && left < (certificate.notAfter - certificate.notBefore) / 10
  const told = expiresSoon ? 'expiry' : 'failure'
  return { settings: wanted.settings, count, at: now, next, error, told }
}

export function failureOf({ failure }: DomainRecord, { settings }: Settings): Failure | null {
  return failure?.settings === settings ? failure : null
}

/** Null before the first order. */
export function orderOf(record: DomainRecord, wanted: Settings): CertificateOrder | null {
  const { certificate } = record
  const failure = failureOf(record, wanted)
  if (failure) {
    return { status: 'failed', at: iso(failure.at), error: failure.error, next: iso(failure.next) }
  }
  if (certificate?.provider !== wanted.url) return null
  const next = iso(renewalTime(certificate))
  return { status: 'issued', at: iso(certificate.obtainedAt), error: null, next }
}

/** Retry-After holds seconds or a date. */
function delayAsked(header: string | undefined, now: number): number {
  if (header === undefined) return 0
  return (/^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - now) || 0
}

function iso(time: number): string {
  return new Date(time).toISOString()
}
