import { isIPv6 } from 'node:net'
import { CroftError } from '../../core/error.ts'
import { RateLimit, type Rate } from '../api/rate-limit.ts'
import { t } from './messages.ts'

export const PER_ADDRESS: Rate = { burst: 5, interval: 20_000 }
/** Refills faster than one address can drain it, so that one stranger keeps nobody out. */
export const OVERALL: Rate = { burst: 20, interval: 5_000 }
/** Three in a million codes of six digits are right: at `OVERALL`, that is one in three weeks. */
export const SHORT_CODES: Rate = { burst: 10, interval: 15 * 60_000 }

/** Limits how fast a password or a code can be guessed. */
export class Attempts {
  readonly #perAddress = new RateLimit(PER_ADDRESS)
  readonly #overall = new RateLimit(OVERALL)
  readonly #shortCodes = new RateLimit(SHORT_CODES)

  /**
   * Counts an attempt before it is checked, so that a thousand at once gain nothing, and returns
   * the function to call if it was right. A `known` address has an allowance that is its alone.
   * A `short` secret is held to a far lower rate as well.
   */
  begin(address: string, known: boolean, { short = false } = {}): () => void {
    const buckets: [RateLimit, string][] = known
      ? [[this.#perAddress, `known ${address}`]]
      : [
          [this.#perAddress, networkOf(address)],
          [this.#overall, 'all'],
        ]
    if (short) buckets.push([this.#shortCodes, known ? `known ${address}` : 'all'])
    const seconds = Math.max(...buckets.map(([limit, key]) => limit.wait(key)))
    if (seconds > 0) {
      const info = { retryAfter: seconds }
      throw new CroftError('RateLimited', t('auth.too-many-attempts', { seconds }), { info })
    }
    const refunds = buckets.map(([limit, key]) => limit.take(key))
    return () => refunds.forEach((refund) => refund())
  }
}

/** Whoever has one IPv6 address has its whole /64. */
function networkOf(address: string): string {
  if (!isIPv6(address)) return address
  const [head = [], tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean))
  const zeros = Array<string>(8 - head.length - tail.length).fill('0')
  const prefix = [...head, ...zeros, ...tail].slice(0, 4)
  return prefix.map((group) => parseInt(group, 16)).join(':')
}
