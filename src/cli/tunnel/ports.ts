import { CroftError } from '../../core/error.ts'
import { MAX_PORT } from '../../tunnel/limits.ts'
import type { PortForward } from '../../tunnel/state.ts'
import { t } from './messages.ts'

type Ports = Pick<PortForward, 'externalPort' | 'count' | 'protocol'>

/** Not with a colon: to ufw `80:8080` is a range, and to Docker it is one port. */
const PORTS = /^(\d+)(?:[-–](\d+))?(?:\/(tcp|udp))?$/

export function parsePorts(text: string): Ports {
  const [, first, last = first, protocol = 'both'] = PORTS.exec(text.trim().toLowerCase()) ?? []
  const [externalPort, end] = [Number(first), Number(last)]
  if (!(externalPort >= 1 && externalPort <= end && end <= MAX_PORT)) {
    throw new CroftError('ParseNumber', t('tunnel.bad-ports', { text }))
  }
  return { externalPort, count: end - externalPort + 1, protocol: protocol as Ports['protocol'] }
}

export function describePorts({ externalPort, count, protocol }: Ports): string {
  const range = count === 1 ? String(externalPort) : `${externalPort}-${externalPort + count - 1}`
  return protocol === 'both' ? range : `${range}/${protocol}`
}

/** The API knows a forward by its first port. */
export function sourceOf(text: string): string {
  return describePorts({ ...parsePorts(text), count: 1 })
}
