import type { Host } from '#src/package/abi/network'
import { isOn } from '#src/package/abi/switches'
import { doorsOf } from '../host-view.ts'

export interface DomainView {
  fqdn: string
  reach: 'public' | 'private'
  gateways: string[]
  /** Null is the local CA. */
  acme: string | null
  /** The interfaces on which it is switched on. */
  leadsTo: string[]
  /** Its ports that are switched on and speak TLS. */
  tlsPorts: number[]
}

/** A domain that is both public and private is listed twice, since either can be removed alone. */
export function domainsOf(host: Host): DomainView[] {
  const view = (
    fqdn: string,
    reach: DomainView['reach'],
    gateways: string[],
    acme: string | null,
  ): DomainView => {
    const served = doorsOf(host).flatMap(({ names, binding: { addresses } }) =>
      addresses.available
        .filter(
          ({ hostname, metadata }) => hostname === fqdn && metadata.kind === `${reach}-domain`,
        )
        .filter((address) => isOn(address, addresses))
        .map(({ ssl, port }) => ({ names, tlsPort: ssl ? port : null })),
    )
    const leadsTo = [...new Set(served.flatMap(({ names }) => names))]
    return {
      fqdn,
      reach,
      gateways,
      acme,
      leadsTo,
      tlsPorts: served.flatMap(({ tlsPort }) => tlsPort ?? []),
    }
  }
  return [
    ...Object.entries(host.publicDomains).map(([fqdn, { gateway, acme }]) =>
      view(fqdn, 'public', [gateway], acme),
    ),
    ...Object.entries(host.privateDomains).map(([fqdn, gateways]) =>
      view(fqdn, 'private', gateways, null),
    ),
  ]
}
