import { own } from '../../core/own.ts'
import { ADMIN_BINDING } from '../network/admin.ts'
import type { State } from '../state/model.ts'
import type { TrustFacts } from './routes.ts'

export function trustFacts({ public: { serverInfo } }: State): TrustFacts {
  const binding = own(serverInfo.network.host.bindings, ADMIN_BINDING)
  return {
    caFingerprint: serverInfo.caFingerprint || null,
    httpsPort: binding?.net.assignedSslPort ?? null,
  }
}
