import { Store } from '../../sync/server/index.ts'
import { initialAuthState } from '../auth/state.ts'
import { initialBackupsInfo, initialBackupsState } from '../backup/state.ts'
import { initialNetworkInfo, initialNetworkState } from '../network/state.ts'
import type { Paths } from '../paths.ts'
import { initialServicesState } from '../services/state.ts'
import { initialSystemInfo, startingInfo } from '../system/info.ts'
import { initialSystemState } from '../system/state.ts'
import { migrations } from './migrations.ts'
import type { State, StateStore } from './model.ts'

export function initialState(): State {
  return {
    public: {
      ui: {},
      serverInfo: { ...initialSystemInfo(), network: initialNetworkInfo() },
      packageData: {},
      backups: initialBackupsInfo(),
    },
    private: {
      auth: initialAuthState(),
      backups: initialBackupsState(),
      network: initialNetworkState(),
      services: initialServicesState(),
      system: initialSystemState(),
    },
  }
}

/** Opens the state in the current format. A file that is damaged or newer is left untouched. */
export async function openState(
  paths: Pick<Paths, 'state'>,
  onError?: (error: unknown) => void,
): Promise<StateStore> {
  const store = await Store.open({ file: paths.state, initial: initialState, migrations, onError })
  await store
    .update(({ public: { serverInfo } }) => void Object.assign(serverInfo, startingInfo()))
    // A full disk must not stop the server with which the owner is going to free it.
    .catch((error: unknown) => onError?.(error))
  return store
}
