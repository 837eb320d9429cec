import { isDeepStrictEqual } from 'node:util'
import type { Logger } from 'pino'
import { CroftError } from '../../core/error.ts'
import { SANDBOX_GATEWAY } from '../../package/abi/network.ts'
import type { State, StateStore } from '../state/model.ts'
import type { Acme } from './acme/acme.ts'
import { addressesAreCurrent, refreshAddresses } from './addresses.ts'
import type { Front } from './front.ts'
import { withSettings } from './gateway-settings.ts'
import { sandboxGateway, surveyHost, type Route } from './host/survey.ts'
import { dependenciesOf } from './isolation/peers.ts'
import type { LanNames } from './lan-names.ts'
import { mdnsNameOf } from './mdns/name.ts'
import { t } from './messages.ts'
import { Passes } from './passes.ts'
import type { Problem, Problems } from './problems.ts'
import { Router } from './router.ts'
import { gatewayAddress } from './subnet.ts'

/** Node hears nothing from the kernel of a new address, a new listener or a flushed firewall. */
const SURVEY_INTERVAL = 5000

export interface ReconcilerParts {
  store: StateStore
  log: Logger
  front: Front
  acme: Acme
  /** Or why there is none, if there should be one. */
  router: Router | CroftError | null
  lanNames: LanNames
  problems: Problems
}

/** Makes the edge and the firewall follow the state, and the state follow the machine. */
export class Reconciler {
  /** Why the latest pass could not put the firewall in place. */
  firewallError: CroftError | null = null
  readonly #parts: ReconcilerParts
  readonly #passes = new Passes(() => this.#pass())
  readonly #running = new DisposableStack()
  #checkDue = false

  constructor(parts: ReconcilerParts) {
    this.#parts = parts
  }

  follow(): void {
    const { store } = this.#parts
    let inputs = inputsOf(store.state)
    const onChange = (): void => {
      const latest = inputsOf(store.state)
      if (!isDeepStrictEqual(latest, inputs)) void this.settled()
      inputs = latest
    }
    this.#running.defer(store.watch((state) => state.public.packageData, onChange))
    const ofGateways = (state: State): unknown => state.public.serverInfo.network.wireguard
    this.#running.defer(store.watch(ofGateways, () => void this.settled()))
    const lanName = (state: State): unknown => state.public.serverInfo.network.mdns.name
    this.#running.defer(store.watch(lanName, () => void this.settled()))
    this.#running.use(setInterval(() => void this.survey(), SURVEY_INTERVAL).unref())
  }

  /** Resolves once the state as it is now has been applied, or has been found not to apply. */
  settled(): Promise<void> {
    return this.#passes.request()
  }

  /** Like `settled`, without trusting that the rules are still as they were left. */
  survey(): Promise<void> {
    this.#checkDue = true
    return this.settled()
  }

  close(): Promise<void> {
    this.#running.dispose()
    return this.#passes.close()
  }

  /** Records the machine's gateways, and the addresses that follow from them. */
  async observe(): Promise<Route[]> {
    const { store, router } = this.#parts
    const { listen, subnet } = store.state.private.network
    const { gateways, defaultGateway, routes } = await surveyHost(listen)
    if (router instanceof Router) gateways[SANDBOX_GATEWAY] = sandboxGateway(gatewayAddress(subnet))
    if (router instanceof Router) Object.assign(gateways, router.importedGateways())

    const { state } = store
    const isCurrent =
      isDeepStrictEqual(withSettings(state, gateways), state.public.serverInfo.network.gateways) &&
      mdnsNameOf(state) === state.public.serverInfo.network.mdns.name &&
      defaultGateway === state.private.network.defaultGateway &&
      addressesAreCurrent(state)
    if (isCurrent) return routes
    await store.update((draft) => {
      draft.public.serverInfo.network.gateways = withSettings(draft, gateways)
      draft.public.serverInfo.network.mdns.name = mdnsNameOf(draft)
      draft.private.network.defaultGateway = defaultGateway
      refreshAddresses(draft)
    })
    return routes
  }

  /** Each step goes ahead whatever became of the one before. */
  async #pass(): Promise<void> {
    const { store, log, front, acme, lanNames, problems } = this.#parts
    const routes = await this.observe().catch((err: unknown) => {
      log.error({ err }, 'cannot record the addresses of this machine')
      return []
    })
    const atTheEdge = await acme
      .credentials()
      .then((credentials) => front.apply(store.state, credentials))
      .catch((err: unknown) => {
        log.error({ err }, 'cannot bring the edge up to date')
        return []
      })
    try {
      problems.replace([...atTheEdge, ...(await this.#route(routes)), ...(await lanNames.apply())])
      await acme.tend()
    } catch (err) {
      log.error({ err }, 'cannot bring the network up to date')
    }
  }

  async #route(routes: Route[]): Promise<Problem[]> {
    const { router, front } = this.#parts
    try {
      if (!router) return []
      if (!(router instanceof Router)) throw router
      const checkDue = this.#checkDue
      this.#checkDue = false
      if (checkDue) await router.check()
      const problems = await router.apply(front.endpoints, routes)
      this.firewallError = null
      return problems
    } catch (error) {
      const text = t('network.firewall-failed', { cause: CroftError.from(error).message })
      this.firewallError = new CroftError('Network', text, { cause: error })
      return [{ kind: 'firewall', packageId: null, text }]
    }
  }
}

/** What of the packages bears on the network. Health and progress change far more often. */
function inputsOf(state: State): unknown {
  return Object.entries(state.public.packageData).map(([id, entry]) => [
    id,
    entry.hosts,
    dependenciesOf(entry),
    entry.isolation,
    entry.outboundGateway,
  ])
}
