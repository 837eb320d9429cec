import type { Result } from '#src/client/index'
import type { ServiceInterface } from '#src/package/abi/network'
import { isLoopback } from '../session/loopback.ts'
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

/**
 * The web address that a browser showing `page` most likely reaches: the one on the same host, and
 * of those the one with the same scheme, as plain HTTP suggests that the certificate is not trusted.
 */
export function addressToOpen(addresses: Address[], page: URL): string | null {
  const isLocal = isLoopback(page.hostname)
  const urls = addresses
    .filter(({ problem, kind }) => problem === undefined && (isLocal || kind !== 'loopback'))
    .flatMap(({ url }) => URL.parse(url) ?? [])
    .filter(({ protocol }) => protocol === 'https:' || protocol === 'http:')
  const sameHost = urls.filter(({ hostname }) =>
    isLocal ? isLoopback(hostname) : hostname === page.hostname,
  )
  const best = sameHost.find(({ protocol }) => protocol === page.protocol) ?? sameHost[0] ?? urls[0]
  return best?.href ?? null
}
