import type { Command } from 'commander'
import type { TunnelClient } from '../../client/tunnel.ts'
import type { Device } from '../../tunnel/state.ts'
import { formatSize, formatTime } from '../terminal/format.ts'
import { note, print, printListing, write } from '../terminal/output.ts'
import { findDevice, findSubnet, withTunnel } from './connect.ts'
import { t } from './messages.ts'
import { describePorts } from './ports.ts'
import { qrCode } from './qr-code.ts'

interface RightsOptions {
  server?: boolean
  allTraffic?: boolean
}

interface AddOptions extends RightsOptions {
  subnet?: string
  ip?: string
  qr?: boolean
}

type Rights = Pick<Device, 'kind' | 'allTraffic'>

export function list(command: Command, { json }: { json?: boolean }): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    printListing(await tunnel.call('device.list'), {
      json,
      empty: t('tunnel.no-devices'),
      columns: [
        [t('column.name'), ({ name }) => name],
        [t('column.address'), ({ ip }) => ip],
        [t('column.kind'), describeRights],
        [
          t('column.handshake'),
          ({ lastHandshake }) => (lastHandshake ? formatTime(lastHandshake) : '–'),
        ],
        [t('column.received'), ({ received }) => formatSize(received)],
        [t('column.sent'), ({ sent }) => formatSize(sent)],
      ],
    })
  })
}

export function add(command: Command, name: string, options: AddOptions): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    const subnet = options.subnet === undefined ? null : await findSubnet(tunnel, options.subnet)
    const { ip } = await tunnel.call('device.add', {
      name,
      subnet,
      ip: options.ip,
      ...rightsOf(options),
    })
    note(t('tunnel.added', { name, address: ip }))
    await printConfig(tunnel, ip, options.qr)
  })
}

export function config(command: Command, text: string, { qr }: { qr?: boolean }): Promise<void> {
  return withTunnel(command, async (tunnel) =>
    printConfig(tunnel, (await findDevice(tunnel, text)).ip, qr),
  )
}

export function rename(command: Command, text: string, name: string): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    await tunnel.call('device.rename', { ip: (await findDevice(tunnel, text)).ip, name })
    note(t('tunnel.changed'))
  })
}

export function setKind(command: Command, text: string, options: RightsOptions): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    const { ip } = await findDevice(tunnel, text)
    await tunnel.call('device.set-kind', { ip, ...rightsOf(options) })
    note(t('tunnel.config-again'))
  })
}

export function remove(command: Command, text: string): Promise<void> {
  return withTunnel(command, async (tunnel) => {
    const { ip, name } = await findDevice(tunnel, text)
    const forwards = (await tunnel.call('port-forward.list')).filter(
      ({ targetIp }) => targetIp === ip,
    )
    await tunnel.call('device.remove', { ip })
    note(t('tunnel.removed', { names: [name, ...forwards.map(describePorts)].join(', ') }))
  })
}

async function printConfig(tunnel: TunnelClient, ip: string, qr = false): Promise<void> {
  const text = await tunnel.call('device.show-config', { ip })
  if (qr) await write(qrCode(text, { colour: process.stdout.isTTY }))
  else print(text.trimEnd())
}

function rightsOf({ server, allTraffic = false }: RightsOptions): Rights {
  return { kind: server ? 'server' : 'client', allTraffic }
}

function describeRights({ kind, allTraffic }: Rights): string {
  return kind === 'client' && allTraffic ? t('value.all-traffic') : t(`value.${kind}`)
}
