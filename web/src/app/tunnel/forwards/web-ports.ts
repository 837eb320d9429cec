import { computed, inject, Injectable } from '@angular/core'
import { TUNNEL_API } from '../api.ts'
import { TunnelState, type ListedDevice } from '../state.ts'

const WEB_PORTS = [
  { externalPort: 80, label: 'HTTP' },
  { externalPort: 443, label: 'HTTPS' },
]

/** The two forwards that domains and their certificates need, as one step. */
@Injectable({ providedIn: 'root' })
export class WebPorts {
  readonly #api = inject(TUNNEL_API)
  readonly #state = inject(TunnelState)
  #adding: Promise<void> | null = null

  readonly areFree = computed(() =>
    this.#state.forwards().every(({ protocol, externalPort: first, count }) => {
      const covers = ({ externalPort: port }: (typeof WEB_PORTS)[number]): boolean =>
        port >= first && port < first + count
      return protocol === 'udp' || !WEB_PORTS.some(covers)
    }),
  )

  /** Adds both or neither. A second click joins the first. */
  forwardTo({ ip }: ListedDevice): Promise<void> {
    return (this.#adding ??= this.#add(ip).finally(() => (this.#adding = null)))
  }

  async #add(target: string): Promise<void> {
    const added: string[] = []
    try {
      for (const port of WEB_PORTS) {
        added.push(await this.#api.call('port-forward.add', { ...port, target, protocol: 'tcp' }))
      }
    } catch (error) {
      for (const source of added) await this.#api.call('port-forward.remove', { source })
      throw error
    }
  }
}
