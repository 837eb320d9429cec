import type { Logger } from 'pino'
import type { CroftError } from '../../core/error.ts'
import type { EffectRequest } from '../../sandbox/agent/link.ts'
import type { Sandboxes } from '../../sandbox/sandboxes.ts'
import type { Logs } from '../logs/logs.ts'
import type { Network } from '../network/network.ts'
import type { Paths } from '../paths.ts'
import type { Reserve } from '../reserve.ts'
import type { StateStore } from '../state/model.ts'
import type { Notifications } from '../system/notifications.ts'
import type { Runtime } from './runtime.ts'

/** What services need from the rest of the server. */
export interface Parts {
  paths: Paths
  log: Logger
  store: StateStore
  network: Network
  logs: Logs
  notifications: Notifications
  reserve: Reserve
  /** Or why this host cannot run any. */
  sandboxes: Sandboxes | CroftError
  onEffect: (caller: Runtime, request: EffectRequest) => Promise<unknown>
}
