import type { CommonFeatures, Served } from '../server/api/common.ts'
import { methodsOn } from '../server/api/method.ts'
import type { Router } from './router/router.ts'
import type { TunnelStore } from './state.ts'

/** What the tunnel's methods are given. */
export interface TunnelFeatures extends CommonFeatures {
  store: TunnelStore
  router: Router
  /** Returns at once, so that the caller can still be answered. */
  shutdown: () => void
}

export const method = methodsOn<Served<TunnelFeatures>>()

export const NO_TOOLS = 'A tunnel serves no tools.'
