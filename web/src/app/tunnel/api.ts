import { inject, InjectionToken } from '@angular/core'
import { asTunnel, type TunnelClient } from '#src/client/tunnel'
import { CroftError } from '#src/core/error'
import { Api } from '../api/api.ts'

/** `Api`, with the types of the tunnel's methods. */
export const TUNNEL_API = new InjectionToken('tunnel API', {
  factory(): TunnelClient {
    const api = inject(Api)
    return asTunnel({ request: (...call) => api.request(...call).catch(inPlainWords) })
  },
})

/** The tunnel checks what was typed. A form has no use for its names of methods and parameters. */
function inPlainWords(cause: unknown): never {
  const { kind, info } = CroftError.from(cause)
  if (!(info instanceof Object && 'issues' in info)) throw cause
  const messages = (info.issues as { message: string }[]).map(({ message }) => message)
  throw new CroftError(kind, [...new Set(messages)].join('\n'), { cause })
}
