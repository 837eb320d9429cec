import type { PortForward } from '#src/tunnel/state'
import { t } from './messages.ts'

const MAX_PORT = 65535

export const PROTOCOL_NAMES = { tcp: 'TCP', udp: 'UDP', both: 'TCP + UDP' } as const

/** A port, or a range such as `5000-5010`. */
export function parseRange(text: string): { first: number; count: number } {
  const [, from = '', to = from] = /^(\d+)(?:\s*[-–:]\s*(\d+))?$/.exec(text.trim()) ?? []
  const [first, last] = [Number(from), Number(to)]
  if (!isPort(first) || !isPort(last) || last < first) throw new Error(t('forward.bad-range'))
  return { first, count: last - first + 1 }
}

/** The `target` of a forward. Without a port, the public one is kept. */
export function targetOf(ip: string, portText: string): string {
  const port = portText.trim()
  if (port === '') return ip
  if (!/^\d+$/.test(port) || !isPort(Number(port))) throw new Error(t('forward.bad-port'))
  return `${ip}:${port}`
}

export function formatRange(first: number, count: number): string {
  return count === 1 ? String(first) : `${first}–${first + count - 1}`
}

/** Such as `443 (TCP)`, which no other forward has. */
export function publicPorts({ externalPort, count, protocol }: PortForward): string {
  return `${formatRange(externalPort, count)} (${PROTOCOL_NAMES[protocol]})`
}

function isPort(number: number): boolean {
  return number >= 1 && number <= MAX_PORT
}
