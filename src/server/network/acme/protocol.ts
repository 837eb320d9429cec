/** What the daemon asks of the process that speaks ACME. */
export interface OrderRequest {
  fqdn: string
  directoryUrl: string
  contact: string[]
  caCertificate: string | null
  /** PEM. */
  accountKey: string
}

export interface Issued {
  /** PEM, the leaf first. */
  chain: string
  key: string
}

export interface OrderProblem {
  /** The last part of an ACME error's type, such as `rateLimited`, or else one of Croft's own. */
  type: 'unreachable' | 'untrusted' | 'noDirectory' | 'other' | (string & {})
  detail: string
  /** The provider's Retry-After header. */
  retryAfter?: string
}

export type OrderOutcome = { issued: Issued } | { problem: OrderProblem }
