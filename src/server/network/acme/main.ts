// The process in which the daemon has one certificate ordered, since acme-client takes 39 MB.
import { Agent } from 'node:https'
import { getCACertificates } from 'node:tls'
import acme from 'acme-client'
import { z } from 'zod'
import type { Issued, OrderOutcome, OrderProblem, OrderRequest } from './protocol.ts'

const REQUEST_TIMEOUT = 30_000
const MAX_RESPONSE = 1024 * 1024
const POLLING = { backoffMin: 250, backoffMax: 5000, backoffAttempts: 24 }

const Problem = z.object({
  type: z.string().startsWith('urn:ietf:params:acme:error:'),
  detail: z.string().default(''),
})
/** A refusal, or a challenge or an order that has failed. */
const Failed = z.union([Problem, z.object({ error: Problem }).transform(({ error }) => error)])
const Directory = z.object({ newNonce: z.string(), newOrder: z.string() })

/** What the latest response complained of. acme-client passes on only the text of that. */
let complaint: OrderProblem | null = null

function configure({ caCertificate }: OrderRequest): void {
  const { defaults, interceptors } = acme.axios
  const ca = [...getCACertificates('default'), ...getCACertificates('system')]
  defaults.httpsAgent = new Agent({ ca: caCertificate ? [...ca, caCertificate] : ca })
  Object.assign(defaults, {
    proxy: false,
    timeout: REQUEST_TIMEOUT,
    maxContentLength: MAX_RESPONSE,
  })
  // Its own would sleep through a rate limit, and lose the cause of a failed connection.
  interceptors.request.clear()
  interceptors.response.clear()
  interceptors.response.use((response) => {
    const problem = Failed.safeParse(response.data).data
    const retryAfter = z.string().safeParse(response.headers['retry-after']).data
    complaint = problem ? { ...problem, type: problem.type.replace(/.*:/, ''), retryAfter } : null
    return response
  })
}

async function order({ fqdn, directoryUrl, contact, accountKey }: OrderRequest): Promise<Issued> {
  const { status, data } = await acme.axios.get<unknown>(directoryUrl, { validateStatus: null })
  if (!Directory.safeParse(data).success) {
    complaint ??= { type: status >= 500 ? 'unreachable' : 'noDirectory', detail: `HTTP ${status}` }
    throw new Error(complaint.detail)
  }
  const client = new acme.Client({ directoryUrl, accountKey, ...POLLING })
  await client.createAccount({ termsOfServiceAgreed: true, contact })
  const placed = await client.createOrder({ identifiers: [{ type: 'dns', value: fqdn }] })
  for (const { status, challenges } of await client.getAuthorizations(placed)) {
    if (status === 'valid') continue
    const challenge = challenges.find(({ type }) => type === 'http-01')
    if (!challenge) throw new Error('http-01 is not offered')
    // The edge has the answer already.
    await client.completeChallenge(challenge)
    await client.waitForValidStatus(challenge)
  }
  await client.waitForValidStatus(placed)
  const ownKey = await acme.crypto.createPrivateEcdsaKey()
  const [key, request] = await acme.crypto.createCsr({ altNames: [fqdn] }, ownKey)
  const chain = await client.getCertificate(await client.finalizeOrder(placed, request))
  return { chain, key: key.toString() }
}

function problemOf(error: unknown): OrderProblem {
  const code = z.object({ code: z.string() }).safeParse(error).data?.code
  const message = error instanceof Error ? error.message : String(error)
  if (code === undefined) return complaint ?? { type: 'other', detail: message }
  const type = /CERT|UNABLE_TO_VERIFY/.test(code) ? 'untrusted' : 'unreachable'
  return { type, detail: message || code }
}

async function answer(request: OrderRequest): Promise<void> {
  configure(request)
  const outcome: OrderOutcome = await order(request).then(
    (issued) => ({ issued }),
    (error: unknown) => ({ problem: problemOf(error) }),
  )
  process.send?.(outcome, () => undefined)
}

// The kernel hangs up for a daemon that has died.
process.once('disconnect', () => process.exit())
process.once('message', (request: OrderRequest) => void answer(request))
