import { addAbortListener, once } from 'node:events'
import type { Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { CroftError } from '../../../core/error.ts'
import { FrameTooLarge, readFrames } from '../frames.ts'
import { t } from '../messages.ts'
import {
  MAX_FRAME_BYTES,
  PROTOCOL_VERSION,
  type AgentMessage,
  type DaemonMessage,
  type EffectMessage,
  type Procedure,
} from '../protocol.ts'
import type { Allowance } from './allowance.ts'
import { Callbacks } from './callbacks.ts'
import type { EffectDesk } from './effect-desk.ts'
import { checkPayload, parseMessage } from './incoming.ts'

/** One connection from an agent, with the calls and callbacks that end when it does. */
export class Connection {
  readonly #socket: Socket
  readonly #desk: EffectDesk
  readonly #allowance: Allowance
  readonly #callbacks = new Callbacks((id) => this.#send({ type: 'fire', id }))
  readonly #calls = new Map<number, PromiseWithResolvers<unknown>>()
  readonly #ended = new AbortController()
  #protocol: number | null = null
  #nextId = 0

  constructor(socket: Socket, desk: EffectDesk, allowance: Allowance) {
    this.#socket = socket
    this.#desk = desk
    this.#allowance = allowance
    // Every error is followed by `close`.
    socket.on('error', () => undefined)
    socket.on('close', () => this.end(new CroftError('Lxc', t('agent.gone'))))
  }

  /** Reads until the connection ends. Returns how the agent broke the protocol, if it did. */
  async serve(onHello: () => void): Promise<string | null> {
    const { signal } = this.#ended
    const chunks = this.#socket.iterator({ destroyOnReturn: false })
    let violation: string | null = null
    try {
      for await (const frame of readFrames(chunks, MAX_FRAME_BYTES)) {
        signal.throwIfAborted()
        const pause = this.#allowance.spend(frame.length)
        if (pause > 0) await sleep(pause, undefined, { signal })
        violation = this.#receive(parseMessage(frame), onHello)
        if (violation) break
        // An agent that does not read its answers gets no more of them.
        if (this.#socket.writableNeedDrain) await once(this.#socket, 'drain', { signal })
      }
    } catch (error) {
      if (error instanceof FrameTooLarge) violation = error.message
    }
    this.end(new CroftError('Lxc', t(violation ? 'agent.malformed' : 'agent.gone')))
    return violation
  }

  async call(procedure: Procedure, signal: AbortSignal): Promise<unknown> {
    signal.throwIfAborted()
    this.#ended.signal.throwIfAborted()
    if (this.#protocol !== PROTOCOL_VERSION) {
      const versions = { theirs: String(this.#protocol), ours: PROTOCOL_VERSION }
      throw new CroftError('Lxc', t('agent.other-protocol', versions))
    }
    const id = this.#nextId++
    const call = Promise.withResolvers<unknown>()
    using _listener = addAbortListener(signal, () => call.reject(signal.reason))
    this.#send({ type: 'call', id, procedure })
    this.#calls.set(id, call)
    const value = await call.promise.finally(() => this.#calls.delete(id))
    checkPayload(value)
    return value
  }

  end(reason: CroftError): void {
    this.#ended.abort(reason)
    this.#socket.destroy()
    this.#callbacks.dropAll()
    for (const call of this.#calls.values()) call.reject(reason)
  }

  /** Returns what is wrong with the message, if anything. */
  #receive(message: AgentMessage | null, onHello: () => void): string | null {
    if (this.#protocol === null) {
      if (message?.type !== 'hello') return 'the first message is not a hello'
      this.#protocol = message.protocol
      onHello()
      return null
    }
    // An agent of another protocol stays connected and unheard, or it would only come back.
    if (this.#protocol !== PROTOCOL_VERSION) return null

    switch (message?.type) {
      case 'effect':
        void this.#answer(message)
        return null
      case 'drop':
        this.#callbacks.drop(message.id)
        return null
      case 'result':
        this.#calls.get(message.id)?.resolve(message.value)
        return null
      case 'failure': {
        const info = message.problems?.length ? { problems: message.problems } : null
        this.#calls.get(message.id)?.reject(new CroftError('Javascript', message.message, { info }))
        return null
      }
      default:
        return 'a message is malformed'
    }
  }

  async #answer(effect: EffectMessage): Promise<void> {
    const callback = effect.callback ? this.#callbacks.register(effect.id) : null
    const outcome = await this.#desk.answer(effect, callback)
    if (outcome.type === 'failure') this.#callbacks.drop(effect.id)
    this.#send(outcome)
  }

  #send(message: DaemonMessage): void {
    if (this.#socket.writable) this.#socket.write(`${JSON.stringify(message)}\n`)
  }
}
