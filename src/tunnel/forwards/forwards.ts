import { CroftError } from '../../core/error.ts'
import { excerpt } from '../../server/api/failure.ts'
import type { Protocol } from '../../server/network/host/sockets.ts'
import { deviceAt } from '../devices/devices.ts'
import { MAX_FORWARDS, MAX_PORT, MAX_SHIFTED_PORTS } from '../limits.ts'
import type { Listener } from '../router/machine.ts'
import type { PortForward, TunnelState } from '../state.ts'
import { t } from './messages.ts'

interface NewForward {
  externalPort: number
  target: { ip: string; port: number | null }
  protocol: PortForward['protocol']
  count?: number | null
  label?: string | null
}

export function protocolsOf({ protocol }: PortForward): Protocol[] {
  return protocol === 'both' ? ['tcp', 'udp'] : [protocol]
}

export function covers(
  forward: PortForward,
  { protocol, port }: Omit<Listener, 'program'>,
): boolean {
  const offset = port - forward.externalPort
  return protocolsOf(forward).includes(protocol) && offset >= 0 && offset < forward.count
}

export function listForwards(state: TunnelState) {
  return Object.entries(state.public.portForwards)
    .map(([source, forward]) => {
      const { device } = deviceAt(state, { ip: forward.targetIp })
      return { source, ...forward, device: device.name }
    })
    .toSorted((a, b) => a.externalPort - b.externalPort)
}

/** Returns the new forward's source. */
export function addForward(
  state: TunnelState,
  request: NewForward,
  listeners: readonly Listener[],
): string {
  const { externalPort, target, protocol } = request
  const forward: PortForward = {
    protocol,
    externalPort,
    count: request.count ?? 1,
    targetIp: target.ip,
    targetPort: target.port ?? externalPort,
    label: request.label ?? null,
    enabled: true,
  }
  assertWithinLimits(state, forward)
  const { device } = deviceAt(state, target)
  if (device.kind !== 'server') {
    throw new CroftError('InvalidRequest', t('forward.not-a-server', { name: device.name }))
  }
  assertNoOtherForward(state, forward)
  assertNoListener(forward, listeners)

  const source = protocol === 'both' ? String(externalPort) : `${externalPort}/${protocol}`
  state.public.portForwards[source] = forward
  return source
}

export function setLabel(state: TunnelState, source: string, label: string | null): void {
  forwardAt(state, source).forward.label = label
}

export function setEnabled(
  state: TunnelState,
  { source, enabled }: { source: string; enabled: boolean },
  listeners: readonly Listener[],
): void {
  const { forward } = forwardAt(state, source)
  if (enabled && !forward.enabled) assertNoListener(forward, listeners)
  forward.enabled = enabled
}

export function removeForward(state: TunnelState, source: string): void {
  delete state.public.portForwards[forwardAt(state, source).source]
}

/** A port alone is enough where only one forward begins at it. */
function forwardAt(state: TunnelState, text: string): { source: string; forward: PortForward } {
  const matches = Object.entries(state.public.portForwards)
    .filter(([source, { externalPort }]) => [source, String(externalPort)].includes(text))
    .map(([source, forward]) => ({ source, forward }))
  const [match, rival] = matches
  if (!match) throw new CroftError('NotFound', t('forward.unknown', { source: excerpt(text) }))
  if (!rival) return match
  throw new CroftError(
    'InvalidRequest',
    t('forward.ambiguous', { one: match.source, other: rival.source }),
  )
}

function assertWithinLimits(state: TunnelState, forward: PortForward): void {
  const { externalPort, targetPort, count } = forward
  if (Object.keys(state.public.portForwards).length >= MAX_FORWARDS) {
    throw new CroftError('InvalidRequest', t('forward.too-many', { limit: MAX_FORWARDS }))
  }
  if (Math.max(externalPort, targetPort) + count - 1 > MAX_PORT) {
    throw new CroftError('InvalidRequest', t('forward.past-the-end', { limit: MAX_PORT }))
  }
  if (externalPort !== targetPort && count > MAX_SHIFTED_PORTS) {
    throw new CroftError('InvalidRequest', t('forward.too-long', { limit: MAX_SHIFTED_PORTS }))
  }
}

/** One that is switched off keeps its ports. */
function assertNoOtherForward(state: TunnelState, forward: PortForward): void {
  for (const other of listForwards(state)) {
    const port = Math.max(forward.externalPort, other.externalPort)
    const protocol = protocolsOf(forward).find((protocol) =>
      [forward, other].every((one) => covers(one, { protocol, port })),
    )
    if (protocol === undefined) continue
    const holder = { port: `${port}/${protocol}`, source: other.source, device: other.device }
    throw new CroftError('Duplicate', t('forward.taken-by-forward', holder))
  }
}

function assertNoListener(forward: PortForward, listeners: readonly Listener[]): void {
  const holder = listeners.find((listener) => covers(forward, listener))
  if (holder) throw new CroftError('Duplicate', takenBy(holder))
}

export function takenBy({ protocol, port: number, program }: Listener): string {
  const port = `${number}/${protocol}`
  return program === null
    ? t('forward.taken-by-tunnel', { port })
    : t('forward.taken-by-program', { port, program })
}
