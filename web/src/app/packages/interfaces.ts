import type { Result } from '#src/client/index'
import type { Host, HostnameInfo, ServiceInterface } from '#src/package/abi/network'
import { hostnameOf, isLoopback } from '../session/loopback.ts'
import type { PackageEntry } from './package.ts'

export type Address = Result<'package.addresses'>[number]

export type Interface = Omit<ServiceInterface, 'addressInfo'>

/** Those for people come first. */
export function interfacesOf({ hosts }: Pick<PackageEntry, 'hosts'>): Interface[] {
  const all = Object.values(hosts).flatMap(({ bindings, bindingRanges }): Interface[] => [
    ...Object.values(bindings).flatMap((binding) => Object.values(binding.interfaces)),
    ...Object.values(bindingRanges).flatMap((range) =>
      range.interface ? { ...range.interface, type: 'api' as const, masked: false } : [],
    ),
  ])
  return all.toSorted((a, b) => Number(b.type === 'ui') - Number(a.type === 'ui'))
}

/** What `hosts` say of the name in `url`. A domain that is both private and public counts as public. */
export function entryAt(hosts: Host[], url: URL | null): HostnameInfo | undefined {
  return hosts
    .flatMap(({ bindings, bindingRanges }) => Object.values({ ...bindingRanges, ...bindings }))
    .flatMap(({ addresses }) => addresses.available)
    .findLast(({ hostname }) => url && hostname === hostnameOf(url))
}

/**
 * First those that a browser showing `page` most likely reaches. Best is the same host, and there the
 * same scheme, as plain HTTP suggests that the certificate is not trusted. Then comes what is public
 * if the page is, and of the same kind. `hosts` are the service's and the server's.
 */
export function nearestFirst(addresses: Address[], page: URL, hosts: Host[]): Address[] {
  const way = entryAt(hosts, page)
  const nearness = (address: Address): number => {
    const url = URL.parse(address.url)
    if (isLoopback(page.hostname) ? address.kind === 'loopback' : url?.hostname === page.hostname) {
      return url?.protocol === page.protocol ? 5 : 4
    }
    if (address.kind === 'loopback') return -1
    const entry = entryAt(hosts, url)
    const isAsPublic = !entry?.public === !way?.public
    return 2 * Number(isAsPublic) + Number(entry?.metadata.kind === way?.metadata.kind)
  }
  return addresses.toSorted((a, b) => nearness(b) - nearness(a))
}

/** The nearest of the addresses that work and that a browser can open. */
export function addressToOpen(addresses: Address[], page: URL, hosts: Host[] = []): string | null {
  const best = nearestFirst(addresses, page, hosts)
    .filter(({ problem, kind }) => !problem && (isLoopback(page.hostname) || kind !== 'loopback'))
    .flatMap(({ url }) => URL.parse(url) ?? [])
    .find(({ protocol }) => protocol === 'https:' || protocol === 'http:')
  return best?.href ?? null
}
