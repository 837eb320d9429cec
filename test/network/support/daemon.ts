// The network feature with a real store, edge and CA, and no services but those a test makes up.
import { mkdirSync } from 'node:fs'
import { pino } from 'pino'
import { networkEffects } from '../../../src/server/network/effects.ts'
import { wireguardMethods } from '../../../src/server/network/gateways/methods.ts'
import { networkMethods } from '../../../src/server/network/methods.ts'
import { Network, type NetworkOptions } from '../../../src/server/network/network.ts'
import { pathsFor } from '../../../src/server/paths.ts'
import { manifestOf } from '../../../src/server/services/state.ts'
import type { StateStore } from '../../../src/server/state/model.ts'
import { openState } from '../../../src/server/state/open.ts'
import { install, type Declared } from './packages.ts'
import { offer } from './remote.ts'

export type StartOptions = Partial<
  Pick<NetworkOptions, 'listen' | 'httpPort' | 'httpsPort' | 'sandboxes'>
> & { path?: string }

let store: StateStore
let network: Network
const announced: [string, string | null][] = []

const daemon = {
  async start(data: string, { path, ...options }: StartOptions) {
    if (path) process.env.PATH = path
    mkdirSync(data, { recursive: true, mode: 0o700 })
    const paths = pathsFor(data)
    store = await openState(paths)
    network = await Network.start({
      ...{ listen: null, httpPort: null, httpsPort: null, sandboxes: true, ...options },
      ...{ store, paths, log: pino({ level: 'warn' }, process.stderr) },
      onProblem: (...problem) => announced.push(problem),
    })
  },

  state: () => store.state,
  announced: () => announced,
  install: (id: string, declared: Declared) =>
    store.update((draft) => install(draft, id, declared)),

  setDependencies: (id: string, ids: string[]) =>
    store.update((draft) => {
      const entries = ids.map((dependency) => [dependency, { kind: 'exists' }])
      draft.public.packageData[id]!.currentDependencies = Object.fromEntries(entries)
    }),

  /** Calls a member of `Network`, or reads it. */
  network(member: keyof Network, ...args: unknown[]): any {
    const value: any = network[member]
    return typeof value === 'function' ? value.apply(network, args) : value
  },

  effect(packageId: string, name: keyof typeof networkEffects, args: unknown = {}): any {
    const effect: any = networkEffects[name]
    return effect.run({ store, network }, effect.input.parse(args), {
      packageId,
      manifest: manifestOf(store.state.public.packageData[packageId]!),
      observe: (read: any) => read(store.state),
      expireAt: () => undefined,
    })
  },

  call(name: string, params: unknown = {}): any {
    const method: any = [...networkMethods, ...wireguardMethods].find((one) => one.name === name)
    return method.run({ store, network }, method.input.parse(params))
  },
}

export type Daemon = typeof daemon
offer(daemon)
