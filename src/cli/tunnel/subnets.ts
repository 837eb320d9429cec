import type { Command } from 'commander'
import type { SubnetDns } from '../../tunnel/state.ts'
import { note, printListing } from '../terminal/output.ts'
import { findDevice, findSubnet, withTunnel } from './connect.ts'
import { t } from './messages.ts'

export function list(command: Command, { json }: { json?: boolean }): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    printListing(await tunnel.call('subnet.list'), {
      json,
      empty: t('tunnel.no-subnets'),
      columns: [
        [t('column.name'), ({ name }) => name],
        [t('column.subnet'), ({ subnet }) => subnet],
        [t('column.devices'), ({ devices }) => String(devices)],
        ['DNS', ({ dns }) => describeDns(dns)],
      ],
    })
  })
}

export function add(command: Command, name: string, subnet?: string): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    note(t('tunnel.added', { name, address: await tunnel.call('subnet.add', { name, subnet }) }))
  })
}

export function rename(command: Command, text: string, name: string): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    await tunnel.call('subnet.rename', { subnet: await findSubnet(tunnel, text), name })
    note(t('tunnel.changed'))
  })
}

export function setDns(
  command: Command,
  text: string,
  { device, servers }: { device?: string; servers?: string[] },
): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    const subnet = await findSubnet(tunnel, text)
    const deviceIp = device === undefined ? null : (await findDevice(tunnel, device)).ip
    const mode = deviceIp ? 'device' : servers ? 'custom' : 'default'
    await tunnel.call('subnet.set-dns', { subnet, mode, deviceIp, servers })
    note(t('tunnel.changed'))
  })
}

export function remove(command: Command, text: string): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    const subnet = await findSubnet(tunnel, text)
    await tunnel.call('subnet.remove', { subnet })
    note(t('tunnel.removed', { names: subnet }))
  })
}

function describeDns(dns: SubnetDns): string {
  if (dns.mode === 'default') return t('value.default-dns')
  return dns.mode === 'device' ? dns.deviceIp : dns.servers.join(', ')
}
