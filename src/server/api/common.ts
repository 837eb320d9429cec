import type { Logger } from 'pino'
import type { Locale } from '../../core/i18n/locale.ts'
import type { Store } from '../../sync/server/index.ts'
import type { Auth } from '../auth/auth.ts'
import type { AuthState } from '../auth/state.ts'
import type { Streams } from './streams.ts'
import type { Subscriptions } from './subscriptions.ts'

/* What the API and sign-in need of a daemon. A server has it, and so has a tunnel. */

export interface CommonState {
  public: { ui: Record<string, unknown>; serverInfo: { name: string; language: Locale | null } }
  private: { auth: AuthState }
}

export type CommonStore = Store<CommonState>

export interface CommonFeatures {
  log: Logger
  store: CommonStore
  auth: Auth
  streams: Streams
}

/** A daemon's features, and the one that lasts only as long as the API is served. */
export type Served<Parts = CommonFeatures> = Parts & { subscriptions: Subscriptions }
