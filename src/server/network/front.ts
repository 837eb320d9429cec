import { isDeepStrictEqual } from 'node:util'
import { CroftError } from '../../core/error.ts'
import type { State } from '../state/model.ts'
import { adminPortsOf } from './admin.ts'
import { listenersOf, type DomainCredentials, type OwnedListener } from './edge-plan.ts'
import { Edge, type EdgeOptions } from './edge/edge.ts'
import type { Refusal } from './edge/plan.ts'
import type { Endpoint } from './firewall/plan.ts'
import { hostSockets, listensOn, type HostSocket, type Programs } from './host/sockets.ts'
import { t } from './messages.ts'
import { portTaken, type Problem } from './problems.ts'

/** Keeps the edge serving what the state asks for, or says why it does not. */
export class Front {
  readonly #edge: Edge | CroftError
  readonly #ca: EdgeOptions['ca']
  readonly #programs: Programs
  /** The last plan that was served in full, under which CA, and where. */
  #complete: {
    listeners: OwnedListener[]
    rootPem: string
    endpoints: readonly Endpoint[]
  } | null = null

  private constructor(edge: Edge | CroftError, ca: EdgeOptions['ca'], programs: Programs) {
    this.#edge = edge
    this.#ca = ca
    this.#programs = programs
  }

  static async open(options: EdgeOptions, programs: Programs): Promise<Front> {
    const edge = await Edge.open(options).catch((error: unknown) => CroftError.from(error))
    return new Front(edge, options.ca, programs)
  }

  /** Where the edge listens now, which at first is where an earlier daemon left it. */
  get endpoints(): readonly Endpoint[] {
    return this.#edge instanceof Edge ? this.#edge.endpoints : []
  }

  /** The sockets of every program but the edge. */
  async rivals(): Promise<HostSocket[]> {
    const isOurs = (socket: HostSocket): boolean =>
      socket.protocol === 'tcp' &&
      this.endpoints.some(({ address, port }) => address === socket.address && port === socket.port)
    return (await hostSockets()).filter((socket) => !isOurs(socket))
  }

  async apply(state: State, acme: ReadonlyMap<string, DomainCredentials>): Promise<Problem[]> {
    const listeners = listenersOf(state, acme)
    try {
      const refusals = await this.#serve(listeners)
      const rivals = refusals.length > 0 ? await this.rivals() : []
      const problems = listeners.flatMap((listener) => {
        const refusal = refusals.find(({ id }) => id === listener.id)
        return refusal ? [this.#explain(state, listener, refusal, rivals)] : []
      })
      return await Promise.all(problems)
    } catch (error) {
      const cause = CroftError.from(error).message
      return [{ kind: 'edge', packageId: null, text: t('network.edge-failed', { cause }) }]
    }
  }

  async detach(): Promise<void> {
    if (this.#edge instanceof Edge) await this.#edge.detach()
  }

  async stop(): Promise<void> {
    if (this.#edge instanceof Edge) await this.#edge.stop()
  }

  async #serve(listeners: OwnedListener[]): Promise<Refusal[]> {
    if (!(this.#edge instanceof Edge)) throw this.#edge
    const plan = { listeners, rootPem: this.#ca.rootPem }
    if (isDeepStrictEqual({ ...plan, endpoints: this.endpoints }, this.#complete)) return []
    this.#complete = null
    const refusals = await this.#edge.apply({ listeners })
    if (refusals.length === 0) this.#complete = { ...plan, endpoints: this.endpoints }
    return refusals
  }

  async #explain(
    state: State,
    { packageId, port, addresses }: OwnedListener,
    refusal: Refusal,
    rivals: HostSocket[],
  ): Promise<Problem> {
    const rival = rivals.find(
      (socket) =>
        socket.protocol === 'tcp' &&
        socket.port === port &&
        addresses.some((address) => listensOn(socket, address)),
    )
    if (rival) {
      // A domain on an admin port is not helped by giving its service another port.
      const owner = Object.values(adminPortsOf(state) ?? {}).includes(port) ? null : packageId
      return { ...portTaken(owner, port, await this.#programs.nameOf(rival)), packageId }
    }
    const id = packageId ?? 'Croft'
    return {
      kind: 'port',
      packageId,
      port,
      text: t('network.port-not-served', { id, port, cause: refusal.message }),
    }
  }
}
