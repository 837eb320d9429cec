import { once } from 'node:events'
import { connect, type Socket } from 'node:net'
import { setTimeout as sleep } from 'node:timers/promises'
import { inspect } from 'node:util'
import { valueAt } from '../../../core/forms/json.ts'
import { readProblems } from '../../../core/forms/problems.ts'
import { callDetached, type Context } from '../../../package/abi/context.ts'
import type { EffectName } from '../effect-names.ts'
import { readFrames } from '../frames.ts'
import {
  MAX_EFFECTS_IN_FLIGHT,
  MAX_ERROR_LENGTH,
  MAX_FRAME_BYTES,
  PROTOCOL_VERSION,
  type AgentMessage,
  type DaemonMessage,
  type Outcome,
  type Procedure,
} from '../protocol.ts'
import { t } from './messages.ts'

const RECONNECT_INTERVAL = 50

export interface Callback {
  context: Context
  fn: () => unknown
  /** Is called in place of `fn` when a new daemon knows nothing of the callback. */
  renew?: () => unknown
}

export interface EffectCall {
  name: EffectName
  args: object
  eventId: string | null
  callback: Callback | null
}

export type EffectSender = Pick<Daemon, 'effect' | 'dropCallbacks'>

type ProcedureHandler = (procedure: Procedure) => Promise<unknown>

interface PendingEffect {
  name: EffectName
  frame: string
  hasCallback: boolean
  settle: (outcome: Outcome) => void
}

/** The agent's end of the socket. While there is no daemon, effects wait for the next one. */
export class Daemon {
  #queued = new Map<number, PendingEffect>()
  readonly #sent = new Map<number, PendingEffect>()
  readonly #callbacks = new Map<number, Callback>()
  #socket: Socket | null = null
  #nextId = 0

  async effect({ name, args, eventId, callback }: EffectCall): Promise<unknown> {
    const id = this.#nextId++
    const hasCallback = callback !== null
    const frame = encode({ type: 'effect', id, name, args, eventId, callback: hasCallback })
    if (callback) this.#callbacks.set(id, callback)
    const outcome = await new Promise<Outcome>((settle) => {
      this.#queued.set(id, { name, frame, hasCallback, settle })
      this.#sendQueued()
    })
    if (outcome.type === 'result') return outcome.value
    this.#callbacks.delete(id)
    throw new Error(`${name}: ${outcome.message}`)
  }

  dropCallbacks(matches: (id: number, callback: Callback) => boolean): void {
    for (const [id, callback] of this.#callbacks) {
      if (!matches(id, callback)) continue
      this.#callbacks.delete(id)
      this.#socket?.write(encode({ type: 'drop', id }))
    }
  }

  async stayConnected(path: string, handler: ProcedureHandler): Promise<never> {
    for (;;) {
      const socket = connect(path).on('error', () => undefined)
      // However it ends, the remedy is the same.
      await this.#converse(socket, handler).catch(() => undefined)
      socket.destroy()
      this.#socket = null
      this.#requeue()
      await sleep(RECONNECT_INTERVAL)
    }
  }

  async #converse(socket: Socket, handler: ProcedureHandler): Promise<void> {
    await once(socket, 'connect')
    socket.write(encode({ type: 'hello', protocol: PROTOCOL_VERSION }))
    this.#socket = socket
    // This daemon knows nothing of earlier registrations, and their values may have changed since.
    const forgotten = [...this.#callbacks.keys()].filter((id) => !this.#queued.has(id))
    this.#sendQueued()
    for (const id of forgotten) this.#fire(id, 'renew')

    for await (const frame of readFrames(socket, Infinity)) {
      const message = JSON.parse(frame) as DaemonMessage
      if (message.type === 'call') void answer(socket, message, handler)
      else if (message.type === 'fire') this.#fire(message.id)
      else this.#settle(message)
    }
  }

  #sendQueued(): void {
    for (const [id, effect] of this.#queued) {
      if (!this.#socket || this.#sent.size >= MAX_EFFECTS_IN_FLIGHT) return
      this.#queued.delete(id)
      this.#sent.set(id, effect)
      this.#socket.write(effect.frame)
      const droppedMeanwhile = effect.hasCallback && !this.#callbacks.has(id)
      if (droppedMeanwhile) this.#socket.write(encode({ type: 'drop', id }))
    }
  }

  /** Unanswered effects go to the next daemon, except an action, which may have run already. */
  #requeue(): void {
    for (const [id, { name }] of this.#sent) {
      if (name !== 'action.run') continue
      this.#settle({ type: 'failure', id, message: t('runtime.action-interrupted') })
    }
    this.#queued = new Map([...this.#sent, ...this.#queued])
    this.#sent.clear()
  }

  #settle(outcome: Outcome): void {
    this.#sent.get(outcome.id)?.settle(outcome)
    this.#sent.delete(outcome.id)
    this.#sendQueued()
  }

  #fire(id: number, how: 'fn' | 'renew' = 'fn'): void {
    const callback = this.#callbacks.get(id)
    this.#callbacks.delete(id)
    if (callback) callDetached(callback[how] ?? callback.fn, 'A callback')
  }
}

/** Answers on the socket that asked: to a later daemon the id would mean another call. */
async function answer(
  socket: Socket,
  { id, procedure }: { id: number; procedure: Procedure },
  handler: ProcedureHandler,
): Promise<void> {
  try {
    socket.write(encode({ type: 'result', id, value: (await handler(procedure)) ?? null }))
  } catch (error) {
    console.error(`The package failed in ${procedure.name}:`, error)
    const found = readProblems(valueAt(error, 'info', 'problems'))
    const problems = found.length > 0 ? found : undefined
    socket.write(encode({ type: 'failure', id, message: describe(error), problems }))
  }
}

/** Fails here, where the package can see why, rather than have the daemon hang up. */
function encode(message: AgentMessage): string {
  const json = JSON.stringify(message)
  if (Buffer.byteLength(json) <= MAX_FRAME_BYTES) return `${json}\n`
  throw new Error(t('runtime.too-large', { limit: MAX_FRAME_BYTES }))
}

function describe(error: unknown): string {
  const message: unknown = error instanceof Error ? error.message : error
  const text = typeof message === 'string' && message ? message : inspect(error)
  return text.slice(0, MAX_ERROR_LENGTH)
}
