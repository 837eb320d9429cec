import { networkInterfaces } from 'node:os'
import { CroftError } from '../../../core/error.ts'
import type { WireguardConfig } from '../../../core/wireguard/config.ts'
import { WireguardDevice } from '../../../core/wireguard/device.ts'
import { isOn, turn } from '../host/sysctl.ts'
import type { WireguardGateway } from '../state.ts'
import { nextAddress, resolveEndpoint } from './endpoint.ts'
import { Health } from './health.ts'
import {
  addressesOf,
  endpointName,
  knownAddress,
  mainPeer,
  peersOf,
  type Imported,
} from './imported.ts'
import { listenerOn } from './listener.ts'
import { t } from './messages.ts'
import { isV4 } from './networks.ts'
import { linkOf, markOf, resolverAddress } from './numbers.ts'

/** Milliseconds between lookups of the endpoint. An address gets three handshakes to answer. */
const LOOKUP_INTERVAL = 15_000
/** The pause after a link could not be set up, which doubles: each attempt may run apt. */
const PAUSE = { first: 2000, longest: 120_000 }

export type Finding = Pick<WireguardGateway, 'status' | 'problem' | 'endpointAddress'>

/** Keeps the link of one gateway, with one file, for as long as this daemon runs. */
export class Connection {
  readonly gateway: Imported
  readonly #instance: string
  readonly #device: WireguardDevice
  readonly #onResolved: () => void
  #health: Health | null = null
  #address: string | undefined
  /** The endpoint's address as the link has it. */
  #given: string | undefined
  #lastLookup = -Infinity
  #hasLookedUp = false
  #failure: { finding: Finding; at: number; pause: number } | null = null

  constructor(gateway: Imported, instance: string, onResolved: () => void) {
    this.gateway = gateway
    this.#instance = instance
    this.#device = new WireguardDevice(linkOf(instance, gateway.id))
    this.#onResolved = onResolved
    this.#address = knownAddress(gateway)
  }

  /** Makes or mends the link, and tells how the gateway is. */
  async tend(): Promise<Finding> {
    const endpointAddress = this.#address
    const found = await this.#attempt()
    if (found.status !== 'up') this.#lookUp(found.status === 'down')
    return endpointAddress === undefined ? found : { ...found, endpointAddress }
  }

  async #attempt(): Promise<Finding> {
    const last = this.#failure
    if (last && performance.now() - last.at < last.pause) return last.finding
    try {
      this.#failure = null
      return await this.#examine()
    } catch (error) {
      const problem = await this.#explain(CroftError.from(error).message)
      const pause = last ? Math.min(2 * last.pause, PAUSE.longest) : PAUSE.first
      this.#health = null
      this.#failure = { finding: { status: 'down', problem }, at: performance.now(), pause }
      return this.#failure.finding
    }
  }

  async #explain(cause: string): Promise<string> {
    const port = this.gateway.config.listenPort
    const holder = cause.includes('Address already in use') ? await listenerOn(port) : null
    if (port === null || holder === null) return t('gateway.link-failed', { cause })
    return t('gateway.port-taken', { port, holder })
  }

  async #examine(): Promise<Finding> {
    const { config, info } = this.gateway
    const peer = mainPeer(config)
    const read = async () =>
      (await this.#device.status())?.peers.find(({ publicKey }) => publicKey === peer?.publicKey)

    let status = await read()
    if (!status || !this.#health || !this.#isAsLeft()) {
      await this.#setUp()
      this.#health = new Health(Date.now(), peer?.keepalive ?? Infinity)
      status = await read()
    }
    if (this.#address === undefined) {
      if (!this.#hasLookedUp) return { status: 'connecting', problem: null }
      return { status: 'down', problem: t('gateway.unresolved', { endpoint: info.endpoint }) }
    }
    const verdict = status ? this.#health.judge(status, Date.now()) : 'connecting'
    const problem = verdict === 'down' ? t('gateway.no-answer', { endpoint: info.endpoint }) : null
    return { status: verdict, problem }
  }

  /** Node lists only the addresses of links that are up. */
  #isAsLeft(): boolean {
    const present = networkInterfaces()[this.#device.name]?.map(({ cidr }) => cidr) ?? []
    const wanted = addressesOf(this.gateway).filter(isV4)
    return this.#given === this.#address && wanted.every((address) => present.includes(address))
  }

  async #setUp(): Promise<void> {
    const { name } = this.#device
    await this.#device.create()
    await turn(`ipv4/conf/${name}/forwarding`, true)
    await turn(`ipv4/conf/${name}/src_valid_mark`, true)
    // The peer must not become the machine's router by saying so.
    await turn(`ipv6/conf/${name}/accept_ra`, false)
    const hasIpv6 = (await isOn(`ipv6/conf/${name}/disable_ipv6`)) === false
    this.#given = this.#address
    await this.#device.sync(this.#linkConfig(hasIpv6), markOf(this.#instance, 0))
  }

  #linkConfig(hasIpv6: boolean): WireguardConfig {
    const { id, config } = this.gateway
    const addresses = addressesOf(this.gateway).filter((address) => hasIpv6 || isV4(address))
    return {
      ...config,
      addresses: [...addresses, `${resolverAddress(this.#instance, id)}/32`],
      peers: peersOf(this.gateway, this.#address),
    }
  }

  /** Nobody waits for this: a name server that is silent must not hold up the network. */
  #lookUp(hasFailed: boolean): void {
    const name = endpointName(this.gateway.config)
    if (name === null || performance.now() - this.#lastLookup < LOOKUP_INTERVAL) return
    this.#lastLookup = performance.now()
    void resolveEndpoint(name).then((addresses) => {
      const earlier = this.#address
      this.#hasLookedUp = true
      if (!hasFailed && addresses.includes(earlier ?? '')) return
      this.#address = nextAddress(addresses, earlier)
      this.#onResolved()
    })
  }
}
