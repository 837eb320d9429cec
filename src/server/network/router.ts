import { isDeepStrictEqual } from 'node:util'
import type { Logger } from 'pino'
import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import { SANDBOX_GATEWAY } from '../../package/abi/network.ts'
import type { StateStore } from '../state/model.ts'
import { LOOPBACK_GATEWAY } from './addresses.ts'
import { NameService } from './dns/name-service.ts'
import { findConflicts } from './firewall/conflicts.ts'
import { EdgeSockets } from './firewall/edge-sockets.ts'
import { Firewall } from './firewall/firewall.ts'
import { forwardsOf } from './firewall/openings.ts'
import { firewallPlan, type Endpoint } from './firewall/plan.ts'
import { gatewayChains } from './gateways/chains.ts'
import { Gateways } from './gateways/gateways.ts'
import { importedGateways } from './gateways/imported.ts'
import { borrowedInterfaces, startForwarding, stopForwarding } from './host/forwarding.ts'
import { Links } from './host/links.ts'
import { hostSockets, type Programs } from './host/sockets.ts'
import { containerBridges, type Route } from './host/survey.ts'
import { t } from './messages.ts'
import { portTaken, type Problem } from './problems.ts'
import type { Gateway } from './state.ts'
import { chooseSubnet, claims, gatewayAddress, isParticular, slotAddress } from './subnet.ts'

/** A program that takes a whole range must not bring a notification for every port of it. */
const MAX_CONFLICTS_REPORTED = 8

export interface RouterOptions {
  store: StateStore
  instance: string
  runDir: string
  log: Logger
  programs: Programs
}

/** The sandboxes' side of the network: their links, the firewall, forwarding and names. */
export class Router {
  readonly #options: RouterOptions
  readonly #links: Links
  readonly #firewall: Firewall
  readonly #edgeSockets = new EdgeSockets()
  readonly #names: NameService
  readonly #gateways: Gateways

  private constructor(options: RouterOptions, links: Links, names: NameService) {
    this.#options = options
    this.#links = links
    this.#firewall = new Firewall(options.instance, options.log)
    this.#names = names
    this.#gateways = new Gateways(options)
  }

  /** Takes over what an earlier daemon left, without disturbing it. */
  static async open(options: RouterOptions): Promise<Router> {
    const { store, instance } = options
    const links = new Links(instance)
    const existing = await links.list()
    const earlier = store.state.private.network
    const connected = earlier.connected.filter((id) => {
      const link = own(earlier.links, id)
      return link && existing.includes(links.names.of(link.slot))
    })
    const subnet =
      connected.length > 0
        ? earlier.subnet
        : chooseSubnet(earlier.subnet, await links.otherNetworks())
    const anchored = existing.includes(links.names.anchor)

    await store.update((draft) => {
      // Without the anchor the machine has restarted, and its settings are its own again.
      const forwarding = anchored ? earlier.forwarding : []
      Object.assign(draft.private.network, { subnet, connected, forwarding })
    })
    await using undo = new AsyncDisposableStack()
    // One that is right stays: a browser on this machine drops its requests if an address goes.
    if (!anchored || (connected.length === 0 && !(await links.anchorHolds(subnet)))) {
      undo.defer(() => links.remove(links.names.anchor))
      await links.createAnchor(subnet)
    }
    const router = new Router(options, links, await NameService.start(store, instance))
    undo.move()
    return router
  }

  /** Makes the firewall match the state. `listening` is where the edge does. */
  async apply(listening: readonly Endpoint[], routes: Route[]): Promise<Problem[]> {
    const { store, instance, programs } = this.#options
    const { subnet } = store.state.private.network
    const links = await this.#links.list()
    if (!links.includes(this.#links.names.anchor)) await this.#links.createAnchor(subnet)
    await this.#names.refresh()
    await this.#recordForwarding()

    const edge = await this.#edgeSockets.around(listening)
    const forwards = forwardsOf(store.state)
    const sockets = forwards.length > 0 ? await hostSockets() : []
    const { state } = store
    const conflicts = findConflicts(forwards, sockets, gatewayAddress(subnet))
    const exemptions = conflicts.flatMap((conflict) => conflict.exemptions)
    const plan = firewallPlan(state, {
      instance,
      resolverPort: this.#names.port,
      edge,
      exemptions,
      containerBridges: containerBridges(routes),
      onLink: routes
        .filter(({ router, destination }) => router === null && isParticular(destination))
        .map(({ destination }) => destination),
    })
    const ways = this.#gateways.plan(routes)
    await this.#firewall.apply(plan, gatewayChains(ways))
    // Only now, with the rules in place that keep the machine from routing for others.
    await startForwarding([...state.private.network.forwarding, ...links])

    const problems = [...this.#overlaps(routes), ...(await this.#gateways.apply(ways, routes))]
    for (const { packageId, socket } of conflicts) {
      const reported = problems.filter((problem) => problem.packageId === packageId)
      if (reported.length === MAX_CONFLICTS_REPORTED) continue
      problems.push(portTaken(packageId, socket.port, await programs.nameOf(socket)))
    }
    return problems
  }

  /** Makes the next `apply` restore rules that someone else has removed. */
  check(): Promise<void> {
    this.#gateways.check()
    return this.#firewall.check()
  }

  importedGateways(): Record<string, Gateway> {
    return importedGateways(this.#options.store.state, this.#options.instance)
  }

  async plug(slot: number, pid: number): Promise<void> {
    await this.#links.create(this.#options.store.state.private.network.subnet, slot, pid)
  }

  async unplug(slot: number): Promise<void> {
    await this.#links.remove(this.#links.names.of(slot))
    await this.#firewall.forget(slotAddress(this.#options.store.state.private.network.subnet, slot))
  }

  async checkPlugged(id: string, slot: number): Promise<void> {
    const { links, connected } = this.#options.store.state.private.network
    const exists = (await this.#links.list()).includes(this.#links.names.of(slot))
    if (exists && connected.includes(id) && own(links, id)?.slot === slot) return
    throw new CroftError('Network', t('network.link-gone', { id }))
  }

  async detach(): Promise<void> {
    await this.#gateways.detach()
    await this.#names.close()
  }

  /** The rules go last: until then they are all that holds sandboxes and neighbours back. */
  async stop(): Promise<void> {
    const { store } = this.#options
    await this.detach()
    await stopForwarding(store.state.private.network.forwarding)
    for (const name of await this.#links.list()) await this.#links.remove(name)
    await this.#gateways.stop()
    await this.#firewall.remove()
    await store.update((draft) => {
      Object.assign(draft.private.network, { connected: [], forwarding: [] })
    })
  }

  /** Written before anything is turned on, so that a later daemon knows what to turn off. */
  async #recordForwarding(): Promise<void> {
    const { store, log } = this.#options
    const earlier = store.state.private.network.forwarding
    const { gateways, wireguard } = store.state.public.serverInfo.network
    // The link of an imported gateway is Croft's own, and takes its setting along when it goes.
    const uplinks = Object.keys(gateways).filter(
      (id) => id !== LOOPBACK_GATEWAY && id !== SANDBOX_GATEWAY && !own(wireguard, id),
    )
    const forwarding = await borrowedInterfaces(uplinks, earlier)
    if (isDeepStrictEqual(forwarding, earlier)) return
    await store
      .update((draft) => void (draft.private.network.forwarding = forwarding))
      // The other rules are still wanted, and the next pass tries again.
      .catch((err: unknown) => log.error({ err }, 'cannot record where forwarding is on'))
  }

  #overlaps(routes: Route[]): Problem[] {
    const { subnet } = this.#options.store.state.private.network
    const { prefix } = this.#links.names
    const rival = routes.find(
      ({ device, destination }) => !device.startsWith(prefix) && claims(destination, subnet),
    )
    if (!rival) return []
    const text = t('network.subnet-taken', { subnet, device: rival.device })
    return [{ kind: 'subnet', packageId: null, text }]
  }
}
