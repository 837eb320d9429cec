import type { Store } from '../../sync/server/index.ts'
import type { AuthState } from '../auth/state.ts'
import type { BackupsInfo, BackupsState } from '../backup/state.ts'
import type { NetworkInfo, NetworkState } from '../network/state.ts'
import type { PackageEntry, ServicesState } from '../services/state.ts'
import type { SystemInfo, SystemState } from '../system/state.ts'

/** What a signed-in client may read, in StartOS's shape. */
export interface PublicState {
  ui: Record<string, unknown>
  serverInfo: SystemInfo & { network: NetworkInfo }
  packageData: Record<string, PackageEntry>
  backups: BackupsInfo
}

/** Secrets and bookkeeping, which no subscription, dump or log can reach. */
export interface PrivateState {
  auth: AuthState
  backups: BackupsState
  network: NetworkState
  services: ServicesState
  system: SystemState
}

export interface State {
  public: PublicState
  private: PrivateState
}

export type StateStore = Store<State>
