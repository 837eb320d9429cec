import type { Command } from 'commander'
import { note, printListing } from '../terminal/output.ts'
import { findDevice, withTunnel } from './connect.ts'
import { t } from './messages.ts'
import { describePorts, parsePorts, sourceOf } from './ports.ts'

export function list(command: Command, { json }: { json?: boolean }): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    printListing(await tunnel.call('port-forward.list'), {
      json,
      empty: t('tunnel.no-forwards'),
      columns: [
        [t('column.ports'), describePorts],
        [t('column.target'), (row) => `${row.device} (${row.targetIp}:${row.targetPort})`],
        [t('column.state'), ({ enabled }) => t(enabled ? 'value.on' : 'value.off')],
        [t('column.label'), ({ label }) => label ?? ''],
      ],
    })
  })
}

export function add(
  command: Command,
  text: string,
  device: string,
  options: { toPort?: number; label?: string },
): Promise<void> {
  const ports = parsePorts(text)
  return withTunnel(command, async (tunnel) => {
    const { ip, name } = await findDevice(tunnel, device)
    const target = `${ip}:${options.toPort ?? ports.externalPort}`
    await tunnel.call('port-forward.add', { ...ports, target, label: options.label })
    note(t('tunnel.forwarding', { ports: describePorts(ports), name }))
  })
}

export function label(command: Command, ports: string, text?: string): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    await tunnel.call('port-forward.update-label', { source: sourceOf(ports), label: text })
    note(t('tunnel.changed'))
  })
}

export function enable(command: Command, ports: string): Promise<void> {
  return setEnabled(command, ports, true)
}

export function disable(command: Command, ports: string): Promise<void> {
  return setEnabled(command, ports, false)
}

export function remove(command: Command, ports: string): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    await tunnel.call('port-forward.remove', { source: sourceOf(ports) })
    note(t('tunnel.removed', { names: ports }))
  })
}

function setEnabled(command: Command, ports: string, enabled: boolean): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    await tunnel.call('port-forward.set-enabled', { source: sourceOf(ports), enabled })
    note(t('tunnel.changed'))
  })
}
