import { hostname } from 'node:os'
import { croftVersion } from '../core/installation.ts'
import { generateKeyPair } from '../core/wireguard/keys.ts'
import { initialAuthState } from '../server/auth/state.ts'
import { Store, type Migration } from '../sync/server/index.ts'
import { DEFAULT_WG_PORT } from './ports.ts'
import type { TunnelState, TunnelStore } from './state.ts'

/** The state is in format 1. Only ever append: a tunnel records how many of these it has run. */
const migrations: readonly Migration[] = []

export function initialState(): TunnelState {
  const { privateKey, publicKey } = generateKeyPair()
  return {
    public: {
      ui: {},
      serverInfo: { name: hostname(), version: croftVersion(), language: null, caFingerprint: '' },
      wg: { port: DEFAULT_WG_PORT, publicKey, endpoint: null, chosenEndpoint: null, subnets: {} },
      portForwards: {},
      problems: [],
    },
    private: { auth: initialAuthState(), privateKey, deviceKeys: {}, remotes: {}, borrowed: [] },
  }
}

/** A file that is damaged or newer is left untouched. */
export function openState(file: string, onError?: (error: unknown) => void): Promise<TunnelStore> {
  return Store.open({ file, initial: initialState, migrations, onError })
}
