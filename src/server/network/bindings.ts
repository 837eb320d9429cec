import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import type { BindId, BindParams, Host } from '../../package/abi/network.ts'
import { entryOf } from '../services/state.ts'
import type { State } from '../state/model.ts'
import { storeGate, withoutSecrets } from './gates.ts'
import { bindingsIn, plainGoesAnywhere } from './hosts.ts'
import { checkLimit, LIMITS } from './limits.ts'
import { t } from './messages.ts'
import { assignedPorts, PortPool, portsOfBinding } from './ports.ts'
import { emptyHost } from './state.ts'
import { extendToPort, firstAddresses, movePorts } from './switches.ts'

/** Creates or changes a binding. It keeps the ports that it has, and gets none of `hostPorts`. */
export function bind(
  draft: State,
  packageId: string,
  { id: hostId, internalPort, ...options }: BindParams,
  hostPorts: Iterable<number>,
): void {
  const host = ensureHost(draft, packageId, hostId)
  const { bindings } = host
  const earlier = own(bindings, internalPort)
  const pool = new PortPool([...assignedPorts(draft, packageId).keys(), ...hostPorts])
  const { addSsl, secure, preferredExternalPort } = options

  const assignedSslPort = addSsl
    ? (earlier?.net.assignedSslPort ?? pool.take(addSsl.preferredExternalPort))
    : null
  const assignedPort =
    addSsl && secure?.ssl ? null : (earlier?.net.assignedPort ?? pool.take(preferredExternalPort))

  const ports = [assignedSslPort, assignedPort].filter((port) => port !== null)
  if (earlier) {
    const isLetOut = plainGoesAnywhere(options) && !plainGoesAnywhere(earlier.options)
    const isGained = (port: number): boolean =>
      !portsOfBinding(earlier).includes(port) || (isLetOut && port === assignedPort)
    for (const port of ports.filter(isGained)) extendToPort(earlier.addresses, port)
  }

  bindings[internalPort] = {
    enabled: true,
    options: withoutSecrets(options),
    net: { assignedPort, assignedSslPort },
    addresses: earlier?.addresses ?? firstAddresses(host, ports),
    interfaces: earlier?.interfaces ?? {},
  }
  storeGate(draft, { packageId, hostId, internalPort }, addSsl?.auth ?? null)

  const count = (): number => bindingsIn(entryOf(draft, packageId).hosts).length
  // A package that lets its user pick the port leaves a record behind at each change.
  dropDisabledBindings(draft, packageId, () => count() > LIMITS.bindings)
  checkLimit('bindings', count())
}

export function ensureHost(draft: State, packageId: string, hostId: string): Host {
  const { hosts } = entryOf(draft, packageId)
  const host = own(hosts, hostId) ?? (hosts[hostId] = emptyHost())
  checkLimit('hosts', Object.keys(hosts).length)
  return host
}

/** Stops serving bindings and ranges. Their records stay, so that they get their ports back. */
export function disableBindings(draft: State, packageId: string, except: BindId[] = []): void {
  for (const [hostId, host] of Object.entries(entryOf(draft, packageId).hosts)) {
    const all = [...Object.entries(host.bindings), ...Object.entries(host.bindingRanges)]
    for (const [port, binding] of all) {
      const kept = except.some(({ id, internalPort }) => id === hostId && internalPort === +port)
      if (!kept) binding.enabled = false
    }
  }
}

/** Deletes the disabled bindings for whose ports `shouldDrop` holds, which frees those ports. */
export function dropDisabledBindings(
  draft: State,
  packageId: string,
  shouldDrop: (ports: number[]) => boolean,
): void {
  for (const [hostId, { bindings }] of Object.entries(entryOf(draft, packageId).hosts)) {
    for (const [internalPort, binding] of Object.entries(bindings)) {
      if (binding.enabled || !shouldDrop(portsOfBinding(binding))) continue
      delete bindings[internalPort]
      storeGate(draft, { packageId, hostId, internalPort }, null)
    }
  }
}

/** Gives a binding another port in place of `port`, and returns it. */
export function reassignPort(
  draft: State,
  packageId: string,
  port: number,
  hostPorts: Iterable<number>,
): number {
  const binding = bindingsIn(entryOf(draft, packageId).hosts).find((candidate) =>
    portsOfBinding(candidate).includes(port),
  )
  if (!binding) throw new CroftError('NotFound', t('network.not-assigned', { id: packageId, port }))
  const { net, options } = binding
  const pool = new PortPool([...assignedPorts(draft).keys(), ...hostPorts])
  const next =
    net.assignedSslPort === port
      ? (net.assignedSslPort = pool.take(options.addSsl?.preferredExternalPort))
      : (net.assignedPort = pool.take(options.preferredExternalPort))
  movePorts(binding.addresses, new Map([[port, next]]))
  return next
}
