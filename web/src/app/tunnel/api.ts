import { inject, InjectionToken } from '@angular/core'
import { asTunnel } from '#src/client/tunnel'
import { Api } from '../api/api.ts'

/** `Api`, with the types of the tunnel's methods. */
export const TUNNEL_API = new InjectionToken('tunnel API', { factory: () => asTunnel(inject(Api)) })
