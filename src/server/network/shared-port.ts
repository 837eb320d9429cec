import type { Binding } from '../../package/abi/network.ts'
import type { State } from '../state/model.ts'
import { adminPortsOf } from './admin.ts'
import { allHosts, domainsOf, isExported } from './hosts.ts'

const HTTPS_PORT = 443

/**
 * The one binding that has a domain on the admin HTTPS port. It keeps that for as long as it can,
 * so that neither a restart nor a further binding changes where the domain leads.
 */
export function sharerOf(state: State, fqdn: string): Binding | undefined {
  const shared = adminPortsOf(state)?.https
  const candidates = allHosts(state)
    .filter(({ host }) => domainsOf(host).includes(fqdn))
    .flatMap(({ host }) => Object.values(host.bindings))
    .filter(({ options }) => options.addSsl?.preferredExternalPort === HTTPS_PORT)
    .filter(isExported)

  const holder = candidates.find(({ addresses }) =>
    addresses.available.some(
      ({ hostname, port, metadata }) =>
        hostname === fqdn && port === shared && metadata.kind !== 'plugin',
    ),
  )
  const wanted = candidates.filter(
    ({ addresses }) => !addresses.disabled.some(([hostname]) => hostname === fqdn),
  )
  return holder ?? wanted.find(hasPages) ?? wanted[0]
}

function hasPages({ interfaces }: Binding): boolean {
  return Object.values(interfaces).some(({ type }) => type === 'ui')
}
