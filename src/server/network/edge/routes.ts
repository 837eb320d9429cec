import { isIP } from 'node:net'
import type { EdgePlan, Listener } from './plan.ts'
import { digestOf } from './syntax.ts'

/*
 * A running worker can be told to close a backend, but not a name. So each way to a listener has a
 * backend of its own, named `<listener>-<target>-<way>` by their digests.
 */

/** Clients that ask for one host name, or that come to one address and ask for none. */
export interface Route {
  by: 'name' | 'address'
  value: string
  /** Stays the same for as long as the route's open connections may go on. */
  backend: string
}

export function hostNamesOf({ tls, hosts }: Listener): string[] {
  const names = (tls?.names ?? hosts?.served ?? []).filter((name) => !isIP(name))
  return [...new Set(names.map((name) => name.toLowerCase()))]
}

export function servesNameless({ nameless }: Listener, address: string): boolean {
  return nameless?.includes(address) ?? true
}

export function routesOf(listener: Listener): Route[] {
  const stem = stemOf(listener)
  const route = (by: Route['by'], value: string): Route => ({
    by,
    value,
    backend: `${stem}-${digestOf(value)}`,
  })
  const nameless = listener.addresses.filter((address) => servesNameless(listener, address))
  return [
    ...hostNamesOf(listener).map((name) => route('name', name)),
    ...nameless.map((address) => route('address', address)),
  ]
}

/** The backend that takes a route's connections from a shared port to its listener's frontend. */
export function relayOf({ backend }: Route): string {
  return `${backend}-relay`
}

/** All that may carry a listener's connections. A worker of an earlier release has the bare stem. */
export function backendsOf(listener: Listener): string[] {
  const routes = routesOf(listener)
  return [stemOf(listener), ...routes.map(({ backend }) => backend), ...routes.map(relayOf)]
}

/** Whether a backend may go on serving while `wanted` cannot be loaded. */
export function survivesFailure(wanted: EdgePlan): (backend: string) => boolean {
  const anyTarget = (backend: string): string => backend.replace(/-\w+/, '')
  const gated = new Set(wanted.listeners.filter(hasGate).flatMap(backendsOf))
  const open = wanted.listeners.filter((listener) => !hasGate(listener)).flatMap(backendsOf)
  const ungated = new Set(open.map(anyTarget))
  return (backend) => gated.has(backend) || ungated.has(anyTarget(backend))
}

/** What of an earlier plan may be started again while `wanted` cannot be loaded. */
export function stillAllowed(earlier: EdgePlan, wanted: EdgePlan): EdgePlan {
  const listeners = earlier.listeners.flatMap((old) => {
    const next = wanted.listeners.find(({ id }) => id === old.id)
    if (!next || (hasGate(next) && stemOf(next) !== stemOf(old))) return []
    const addresses = old.addresses.filter((address) => next.addresses.includes(address))
    const nameless = addresses.filter((one) => [old, next].every((it) => servesNameless(it, one)))
    const names = old.tls?.names.filter((name) => next.tls?.names.includes(name)) ?? []
    const tls = old.tls && { ...old.tls, names }
    return [{ ...old, addresses, nameless, tls, hosts: next.hosts }]
  })
  return { listeners }
}

function hasGate({ target }: Listener): boolean {
  return target.kind === 'service' && target.gate !== null
}

function stemOf({ id, target }: Listener): string {
  // A redirect holds no connection that its old settings should not have.
  const identity = target.kind === 'redirect' ? target.kind : JSON.stringify(target, sortKeys)
  return `${digestOf(id)}-${digestOf(identity)}`
}

function sortKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
}
