import { inject, Injectable, signal } from '@angular/core'
import type { TunnelResult } from '#src/client/tunnel'
import { whileConnected } from '../../api/while-connected.ts'
import { TUNNEL_API } from '../api.ts'

export type Traffic = TunnelResult<'device.list'>[number]

/** Handshakes and traffic, which are not in the state. It asks for them while the page is in view. */
@Injectable()
export class Activity {
  readonly #api = inject(TUNNEL_API)

  /** By IP address. Null until the first answer. */
  readonly latest = signal<Map<string, Traffic> | null>(null)

  readonly failure = whileConnected(async (signal, working) => {
    if (document.hidden) return
    const rows = await this.#api.call('device.list', {}, { signal })
    this.latest.set(new Map(rows.map((row) => [row.ip, row])))
    working()
  })

  hasConnected(ip: string): boolean {
    return Boolean(this.latest()?.get(ip)?.lastHandshake)
  }
}
