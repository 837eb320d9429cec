import { own } from '#src/core/own'
import { LOOPBACK_GATEWAY, SANDBOX_GATEWAY } from '#src/package/abi/gateways'
import type { Gateway, GatewayType, NetworkInfo, WireguardGateway } from '#src/server/network/state'
import { t } from './messages.ts'

const ICONS: Record<Gateway['ipInfo']['deviceType'], string> = {
  ethernet: '@tui.ethernet-port',
  wireless: '@tui.wifi',
  bridge: '@tui.network',
  wireguard: '@tui.shield',
  loopback: '@tui.server',
}

/** What the state's three records say of one gateway. */
export interface GatewayView {
  id: string
  name: string
  icon: string
  type: GatewayType
  /** `away` is an interface that the machine no longer has, and of which settings are kept. */
  status: WireguardGateway['status'] | 'away'
  /** Whether it is one for plain text, such as a bridge, to which no domain can lead. */
  secure: boolean
  /** Without their prefixes. */
  addresses: string[]
  wanIp: string | null
  imported: WireguardGateway | null
}

/** The machine's own come first. */
export function gatewayViews(network: NetworkInfo): GatewayView[] {
  const { gateways, wireguard, gatewaySettings } = network
  return Object.keys({ ...gateways, ...wireguard, ...gatewaySettings })
    .filter((id) => id !== LOOPBACK_GATEWAY && id !== SANDBOX_GATEWAY)
    .map((id) => gatewayView(network, id))
    .toSorted((a, b) => Number(a.imported !== null) - Number(b.imported !== null))
}

export function gatewayView(network: NetworkInfo, id: string): GatewayView {
  const present = own(network.gateways, id)
  const settings = own(network.gatewaySettings, id)
  const imported = own(network.wireguard, id) ?? null
  return {
    id,
    name: settings?.name ?? present?.name ?? (present ? describe(present) : id),
    icon: ICONS[present?.ipInfo.deviceType ?? 'ethernet'],
    type: imported?.type ?? present?.type ?? 'inbound-outbound',
    status: imported?.status ?? (present ? 'up' : 'away'),
    secure: present?.secure ?? false,
    addresses: present?.ipInfo.subnets.map((subnet) => subnet.replace(/\/\d+$/, '')) ?? [],
    wanIp: present?.ipInfo.wanIp ?? settings?.wanIp ?? null,
    imported,
  }
}

function describe({ ipInfo: { deviceType, name } }: Gateway): string {
  return deviceType === 'loopback' ? name : t(`gateway.${deviceType}`, { link: name })
}
