import type { Binding, Host, RangeBinding } from '#src/package/abi/network'

/** A host of a service, or the server's own. The same parts show and change either. */
export interface HostView {
  /** Null for the server's. */
  ref: { package: string; host: string } | null
  /** That of the service or the server. */
  title: string
  host: Host
}

/** A port or range with interfaces. These share its addresses, and so its switches. */
export interface Door {
  internalPort: number
  binding: Binding | RangeBinding
  names: string[]
  scheme: string | null
  sslScheme: string | null
}

/** Those for people come first. What has no interface is served to this machine alone. */
export function doorsOf({ bindings, bindingRanges }: Host): Door[] {
  const isUi = ({ interfaces }: Binding): number =>
    Number(Object.values(interfaces).some(({ type }) => type === 'ui'))
  const ports = Object.entries(bindings)
    .toSorted(([, a], [, b]) => isUi(b) - isUi(a))
    .flatMap(([port, binding]) => {
      const interfaces = Object.values(binding.interfaces)
      if (!interfaces[0]) return []
      const { scheme, sslScheme } = interfaces[0].addressInfo
      const names = interfaces.map(({ name }) => name)
      return { internalPort: Number(port), binding, names, scheme, sslScheme }
    })
  const ranges = Object.entries(bindingRanges).flatMap(([port, binding]) => {
    if (!binding.interface) return []
    const { name, scheme } = binding.interface
    return { internalPort: Number(port), binding, names: [name], scheme, sslScheme: null }
  })
  return [...ports, ...ranges].filter(({ binding }) => binding.enabled)
}
