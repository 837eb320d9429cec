import type { Logger } from 'pino'
import type { StateStore } from '../state/model.ts'
import { refreshAddresses } from './addresses.ts'
import { PrivateNameServer } from './dns/private-name-server.ts'
import type { Programs } from './host/sockets.ts'
import { giveUpName } from './mdns/name.ts'
import { Responder } from './mdns/responder.ts'
import type { Problem } from './problems.ts'

/** How other devices find the server's names: `.local` by mDNS, and private domains by DNS. */
export class LanNames {
  readonly #store: StateStore
  readonly #log: Logger
  readonly #responder: Responder
  readonly #nameServer: PrivateNameServer

  constructor(store: StateStore, log: Logger, programs: Programs) {
    this.#store = store
    this.#log = log
    this.#responder = new Responder(programs, (name) => void this.#rename(name))
    this.#nameServer = new PrivateNameServer(store, programs)
  }

  async apply(): Promise<Problem[]> {
    return [
      ...(await this.#responder.apply(this.#store.state)),
      ...(await this.#nameServer.apply()),
    ]
  }

  async close(options: { sayGoodbye: boolean }): Promise<void> {
    await Promise.all([this.#responder.close(options), this.#nameServer.close()])
  }

  async #rename(name: string): Promise<void> {
    this.#log.warn({ taken: name }, 'another machine has this name on the LAN')
    await this.#store
      .update((draft) => {
        giveUpName(draft, name)
        refreshAddresses(draft)
      })
      // The next pass probes again, and so comes here again.
      .catch((err: unknown) => this.#log.error({ err }, 'cannot record another name'))
  }
}
