import { computed, Injectable, signal } from '@angular/core'
import type { Device, PortForward, Subnet, TunnelPublicState } from '#src/tunnel/state'
import { LiveState } from '../api/live-state.ts'
import { t } from './messages.ts'

export type ListedSubnet = Subnet & { network: string }
export type ListedDevice = Device & { ip: string; network: string }
export type ListedForward = PortForward & { source: string }

/** The tunnel's public state, with its records as lists. */
@Injectable({ providedIn: 'root' })
export class TunnelState extends LiveState<TunnelPublicState> {
  /** Its pages look like a server's, and its name is at first that of its machine. */
  readonly name = computed(() => {
    const name = this.latest()?.serverInfo.name
    return name === undefined ? 'Croft' : t('tunnel.named', { name })
  })
  readonly shortName = signal('croft-tunnel').asReadonly()
  readonly language = computed(() => this.latest()?.serverInfo.language ?? null)

  readonly wireguard = computed(() => this.present().wg)
  readonly problems = computed(() => this.present().problems)

  readonly subnets = computed((): ListedSubnet[] =>
    Object.entries(this.wireguard().subnets).map(([network, subnet]) => ({ ...subnet, network })),
  )

  /** Servers come first. */
  readonly devices = computed((): ListedDevice[] =>
    this.subnets()
      .flatMap(({ network, devices }) =>
        Object.entries(devices).map(([ip, device]) => ({ ...device, ip, network })),
      )
      .toSorted(
        (a, b) => Number(isServer(b)) - Number(isServer(a)) || a.name.localeCompare(b.name),
      ),
  )

  readonly servers = computed(() => this.devices().filter(isServer))

  readonly forwards = computed((): ListedForward[] =>
    Object.entries(this.present().portForwards)
      .map(([source, forward]) => ({ ...forward, source }))
      .toSorted((a, b) => a.externalPort - b.externalPort),
  )

  nameAt(ip: string): string {
    return this.devices().find((device) => device.ip === ip)?.name ?? ip
  }
}

function isServer({ kind }: Device): boolean {
  return kind === 'server'
}
