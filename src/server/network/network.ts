import { X509Certificate } from 'node:crypto'
import { join } from 'node:path'
import type { Logger } from 'pino'
import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import type { Paths } from '../paths.ts'
import { findEntry } from '../services/state.ts'
import type { State, StateStore } from '../state/model.ts'
import { Acme } from './acme/acme.ts'
import { refreshAddresses } from './addresses.ts'
import { disableBindings } from './bindings.ts'
import type { AuthorityFile } from './ca/authority-file.ts'
import { CertificateAuthority } from './ca/authority.ts'
import { Front } from './front.ts'
import { Programs } from './host/sockets.ts'
import { surveyHost } from './host/survey.ts'
import { hostsOf } from './hosts.ts'
import { forgetAccessTo } from './isolation/changes.ts'
import { LanNames } from './lan-names.ts'
import { checkListen, parseListen, settleAdminPorts, type ListenOptions } from './listen.ts'
import { t } from './messages.ts'
import { clearUrls } from './plugin-urls.ts'
import { Problems, type Problem, type ProblemListener } from './problems.ts'
import { Reconciler, type ReconcilerParts } from './reconciler.ts'
import { Router } from './router.ts'
import { gatewayAddress, slotAddress } from './subnet.ts'
import { interfaceUrls, type InterfaceUrl } from './urls.ts'

export interface NetworkOptions extends ListenOptions {
  store: StateStore
  paths: Paths
  log: Logger
  /** False where sandboxes cannot run, which leaves out links, rules and the resolver. */
  sandboxes: boolean
  /** Hears of each problem that appears after the start. */
  onProblem?: ProblemListener
}

/** How services are reached and what they can reach. It follows the state by itself. */
export class Network {
  readonly ca: CertificateAuthority
  readonly acme: Acme
  readonly #parts: ReconcilerParts
  readonly #reconciler: Reconciler

  private constructor(ca: CertificateAuthority, parts: ReconcilerParts) {
    this.ca = ca
    this.acme = parts.acme
    this.#parts = parts
    this.#reconciler = new Reconciler(parts)
  }

  /** Throws for an address or port that the owner named and cannot have. The rest is `problems`. */
  static async start(options: NetworkOptions): Promise<Network> {
    const { store, paths, log } = options
    const listen = parseListen(options.listen)
    checkListen(listen, await surveyHost(listen))
    await store.update((draft) => void (draft.private.network.listen = listen))

    const programs = new Programs()
    const ca = await CertificateAuthority.open({ directory: join(paths.data, 'ca') })
    const front = await Front.open({ paths, log, ca }, programs)
    const router = options.sandboxes
      ? await Router.open({
          store,
          instance: paths.instance,
          runDir: paths.run,
          log,
          programs,
        }).catch((error: unknown) => CroftError.from(error, 'Network'))
      : null
    const problems = new Problems(log)
    const acme = new Acme({ store, log, directory: join(paths.data, 'acme') })
    const lanNames = new LanNames(store, log, programs)
    const network = new Network(ca, { store, log, front, acme, router, lanNames, problems })

    await using undo = new AsyncDisposableStack()
    // A daemon that fails to start must not take running services along.
    const isInUse = router instanceof Router && store.state.private.network.connected.length > 0
    undo.defer(() => (isInUse ? network.detach() : network.stop()))
    await network.#reconciler.observe()
    await settleAdminPorts(store, options, await front.rivals(), programs)
    await network.settled()
    undo.move()

    problems.listener = options.onProblem
    network.#reconciler.follow()
    acme.follow({ settled: () => network.settled(), notify: options.onProblem })
    return network
  }

  /** The host's address as sandboxes see it, which is also their name server. */
  get osIp(): string {
    return gatewayAddress(this.#parts.store.state.private.network.subnet)
  }

  get rootCaPem(): string {
    return this.ca.rootPem
  }

  /** Resolves once the edge presents certificates of `next`. Packages are told to ask again. */
  async replaceAuthority(next: AuthorityFile): Promise<void> {
    await this.ca.replace(next)
    await this.update(({ public: { serverInfo } }) => {
      serverInfo.caFingerprint = new X509Certificate(this.rootCaPem).fingerprint256
    })
  }

  /** What does not work now, each with its cause and remedy. */
  get problems(): string[] {
    return this.#parts.problems.texts
  }

  problemsOf(packageId: string | null): Problem[] {
    return this.#parts.problems.current.filter((problem) => problem.packageId === packageId)
  }

  /** The HTTPS addresses of the API and the UI, those for other machines first. */
  adminUrls(): string[] {
    return this.#adminAddresses()
      .filter(({ ssl }) => ssl)
      .map(({ url }) => url)
  }

  /** Where a browser on this machine needs no certificate. */
  plainLoopbackUrl(): string | null {
    return this.#adminAddresses().find(({ ssl, kind }) => !ssl && kind === 'loopback')?.url ?? null
  }

  #adminAddresses(): InterfaceUrl[] {
    const { store, front } = this.#parts
    const served = new Set(front.endpoints.map(({ port }) => port))
    return interfaceUrls(hostsOf(store.state, null)).filter(
      ({ kind, ports }) => kind !== 'plugin' && served.has(ports.first),
    )
  }

  /** Changes bindings, and resolves once they have their addresses and are being served. */
  async update<Result>(recipe: (draft: State) => Result): Promise<Result> {
    const result = await this.#parts.store.update((draft) => {
      const outcome = recipe(draft)
      refreshAddresses(draft)
      return outcome
    })
    await this.settled()
    return result
  }

  /** Like `update`, for a change that is worth nothing unless the firewall has taken it. */
  async enforce(recipe: (draft: State) => void): Promise<void> {
    await this.update(recipe)
    if (this.#reconciler.firewallError) throw this.#reconciler.firewallError
  }

  /** Gives the network namespace of `pid` its link. It gets none unless the firewall stands. */
  async connect(id: string, slot: number, pid: number): Promise<void> {
    const { store } = this.#parts
    const router = this.#router()
    slotAddress(store.state.private.network.subnet, slot)
    await router.unplug(slot)

    await using undo = new AsyncDisposableStack()
    undo.defer(() => this.disconnect(id, slot))
    await store.update((draft) => recordLink(draft, id, slot))
    await this.#reconciler.survey()
    if (this.#reconciler.firewallError) throw this.#reconciler.firewallError
    await router.plug(slot, pid)
    undo.move()
  }

  /** Throws unless the link that an earlier daemon gave this sandbox is still there. */
  async reattach(id: string, slot: number): Promise<void> {
    await this.#router().checkPlugged(id, slot)
    if (this.#reconciler.firewallError) throw this.#reconciler.firewallError
  }

  async disconnect(id: string, slot: number): Promise<void> {
    const { store, router } = this.#parts
    if (router instanceof Router) await router.unplug(slot)
    await store.update((draft) => removeFromConnected(draft, id))
    await this.settled()
  }

  /** For a new sandbox, whose package then binds again what it still needs. */
  disableBindings(id: string): Promise<void> {
    return this.update((draft) => disableBindings(draft, id))
  }

  /** Frees all that a package had of the network, and all that it gave to others as a plugin. */
  async forget(id: string): Promise<void> {
    const link = own(this.#parts.store.state.private.network.links, id)
    if (link) await this.disconnect(id, link.slot)
    await this.update((draft) => {
      const entry = findEntry(draft, id)
      if (entry) entry.hosts = {}
      clearUrls(draft, id)
      forgetAccessTo(draft, id)
      delete draft.private.network.proxyAuth[id]
      delete draft.private.network.links[id]
    })
    await this.ca.forget(id)
  }

  /** Resolves once the edge and the firewall match the state, or `problems` says why not. */
  settled(): Promise<void> {
    return this.#reconciler.settled()
  }

  /** Leaves the edge, the links and the rules working, for the next daemon. */
  async detach(): Promise<void> {
    const { front, router } = this.#parts
    await this.acme.close()
    await this.#reconciler.close()
    await this.#parts.lanNames.close({ sayGoodbye: false })
    await Promise.all([front.detach(), router instanceof Router && router.detach()])
  }

  async stop(): Promise<void> {
    const { front, router } = this.#parts
    await this.acme.close()
    await this.#reconciler.close()
    await this.#parts.lanNames.close({ sayGoodbye: true })
    try {
      await front.stop()
    } finally {
      if (router instanceof Router) await router.stop()
    }
  }

  #router(): Router {
    const { router } = this.#parts
    if (router instanceof Router) return router
    throw this.#reconciler.firewallError ?? new CroftError('Network', t('network.no-sandboxes'))
  }
}

function recordLink(draft: State, id: string, slot: number): void {
  const { links, connected } = draft.private.network
  links[id] = { slot, generation: (own(links, id)?.generation ?? 0) + 1 }
  if (!connected.includes(id)) connected.push(id)
}

function removeFromConnected({ private: { network } }: State, id: string): void {
  network.connected = network.connected.filter((other) => other !== id)
}
