import type { AddSslOptions, ProxyAuth } from '../../../package/abi/network.ts'

/** Everything that the edge should serve. What a plan leaves out is no longer served. */
export interface EdgePlan {
  listeners: Listener[]
}

/**
 * One TCP port, for some names. Listeners may share an address and port if their host names differ:
 * those with TLS are told apart by SNI, and those without by the Host header.
 */
export interface Listener {
  /** Any text that is unique in the plan and stays the same from one plan to the next. */
  id: string
  /**
   * IP addresses, which the machine need not have yet. `0.0.0.0` is all of IPv4 and `::` all of
   * IPv6. A link-local address names its interface: `fe80::1%eth0`.
   */
  addresses: string[]
  port: number
  tls: Tls | null
  /** Without TLS: the names that it is served under, and those that are switched off. */
  hosts?: { served: string[]; refused: string[] }
  /** Those of `addresses` on which a client need not name a host. All, if left out. */
  nameless?: string[]
  /** Whether it is for anyone. If not, it is for clients with a private address. */
  public?: boolean
  /** Whether it is that of one domain. */
  domain?: boolean
  target: ApiTarget | RedirectTarget | ServiceTarget
}

export interface Tls {
  /** Host names and IP addresses. A client that asks for another host name is not served. */
  names: string[]
  /** PEM: a chain and its key, in place of the local CA's. */
  certificate?: string
}

export interface ApiTarget {
  kind: 'api'
}

/** What a domain has on the admin HTTP port. */
export interface RedirectTarget {
  kind: 'redirect'
  hostname: string
  /** Where the domain has HTTPS, if it has. */
  port: number | null
  /** Of the ACME account whose challenges are answered. */
  thumbprint: string | null
}

/** Served as HTTP if it has forwarded headers or a gate, and as a stream of bytes otherwise. */
export interface ServiceTarget {
  kind: 'service'
  address: string
  port: number
  /** Encrypts the onward leg. */
  tls: UpstreamTls | null
  alpn: AddSslOptions['alpn']
  forwardedHeaders: boolean
  gate: ProxyAuth | null
}

export interface UpstreamTls {
  /** Null or absent: the service's certificate must come from the local CA. */
  validation: AddSslOptions['upstreamCertValidation']
}

/** A listener, or one of its addresses, that is left out while the rest of the plan is served. */
export interface Refusal {
  id: string
  /** The cause, in the user's language. */
  message: string
}
