import { hash } from 'node:crypto'
import { own } from '../../../core/own.ts'
import type { State } from '../../state/model.ts'
import { exposuresOf } from '../exposures.ts'
import { allHosts } from '../hosts.ts'
import type { AcmeProvider } from '../state.ts'

/** A public domain for which the owner has chosen a provider. */
export interface Wanted extends AcmeProvider {
  fqdn: string
  /** Null for the server's own. */
  packageId: string | null
  url: string
  /** A digest of all that the owner can change to make an order succeed. */
  settings: string
}

export function wantedIn(state: State): Map<string, Wanted> {
  const wanted = new Map<string, Wanted>()
  for (const { packageId, host } of allHosts(state)) {
    for (const [fqdn, { gateway, acme: url }] of Object.entries(host.publicDomains)) {
      const provider = url === null ? undefined : own(state.public.serverInfo.network.acme, url)
      if (url === null || !provider) continue
      const { contact, caCertificate } = provider
      const settings = hash('sha256', JSON.stringify([url, gateway, contact, caCertificate]))
      wanted.set(fqdn, { fqdn, packageId, url, contact, caCertificate, settings })
    }
  }
  return wanted
}

/** Whether the edge has TLS for the domain in public. Only then does it answer challenges. */
export function isOrderable(state: State, fqdn: string): boolean {
  return allHosts(state)
    .filter(({ host }) => own(host.publicDomains, fqdn))
    .flatMap(({ host }) => Object.values(host.bindings))
    .some((binding) =>
      exposuresOf(state, binding).some(
        (one) => one.hostname === fqdn && one.public && one.port !== binding.net.assignedPort,
      ),
    )
}
