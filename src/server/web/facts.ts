import { adminPortsOf } from '../network/admin.ts'
import type { State } from '../state/model.ts'

/** What a visitor needs in order to trust the server. Anyone may read it, over plain HTTP too. */
export interface TrustFacts {
  caFingerprint: string | null
  httpsPort: number | null
}

/** What a daemon shows to anyone. */
export interface Site {
  /** One build holds the pages of both kinds of daemon. */
  pages: 'server' | 'tunnel'
  rootCaPem: () => string
  facts: () => TrustFacts
}

export function trustFacts(state: State): TrustFacts {
  return {
    caFingerprint: state.public.serverInfo.caFingerprint || null,
    httpsPort: adminPortsOf(state)?.https ?? null,
  }
}
