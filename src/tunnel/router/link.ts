import { networkInterfaces } from 'node:os'
import { isDeepStrictEqual } from 'node:util'
import type { WireguardConfig } from '../../core/wireguard/config.ts'
import { WireguardDevice } from '../../core/wireguard/device.ts'
import type { PeerStatus } from '../../core/wireguard/status.ts'
import { keysOf } from '../devices/devices.ts'
import { gatewayOf, prefixOf } from '../ipv4.ts'
import type { TunnelState } from '../state.ts'
import type { Plan } from './plan.ts'

type Remotes = TunnelState['private']['remotes']

export function linkName(instance: string): string {
  return `croftt${instance}`
}

/** Each device can send from its own address alone, which is what the rules rely on. */
export function linkConfig(state: TunnelState, { subnets }: Plan): WireguardConfig {
  return {
    privateKey: state.private.privateKey,
    addresses: subnets.map(({ network }) => `${gatewayOf(network)}/${prefixOf(network)}`),
    dns: [],
    mtu: null,
    listenPort: state.public.wg.port,
    peers: subnets
      .flatMap(({ devices }) => Object.entries(devices))
      .map(([ip, { publicKey }]) => ({
        publicKey,
        presharedKey: keysOf(state, ip).presharedKey,
        allowedIps: [`${ip}/32`],
        endpoint: null,
        keepalive: null,
      })),
  }
}

/** The one WireGuard link, which all subnets share. */
export class Link {
  readonly #device: WireguardDevice
  #config: WireguardConfig | null = null

  constructor(name: string) {
    this.#device = new WireguardDevice(name)
  }

  /** Does nothing while the link is as it should be. Returns the addresses of the devices that left. */
  async apply(config: WireguardConfig, remotes: Remotes): Promise<string[]> {
    if (isDeepStrictEqual(config, this.#config) && this.#isUp(config)) return []
    // An idle device would take two minutes to notice that the link is new, so the link calls it.
    const isNew = await this.#device.create()
    const peers = config.peers.map((peer) => ({
      ...peer,
      endpoint: (isNew && remotes[peer.publicKey]) || null,
    }))
    await this.#device.sync({ ...config, peers })

    const staying = new Set(config.peers.map(({ publicKey }) => publicKey))
    const gone = this.#config?.peers.filter(({ publicKey }) => !staying.has(publicKey)) ?? []
    this.#config = config
    return gone.flatMap(({ allowedIps }) => allowedIps.map((network) => network.replace('/32', '')))
  }

  async peers(): Promise<PeerStatus[]> {
    return (await this.#device.status())?.peers ?? []
  }

  /** Null if there is no link. */
  async remotes(): Promise<Remotes | null> {
    const status = await this.#device.status()
    const known = status?.peers.flatMap(({ publicKey, endpoint }) =>
      endpoint ? [[publicKey, endpoint] as const] : [],
    )
    return known ? Object.fromEntries(known) : null
  }

  remove(): Promise<void> {
    return this.#device.remove()
  }

  #isUp({ addresses }: WireguardConfig): boolean {
    const present = networkInterfaces()[this.#device.name]?.map(({ cidr }) => cidr) ?? []
    return this.#device.exists() && addresses.every((address) => present.includes(address))
  }
}
