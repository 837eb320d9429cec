import type { Problem } from '../../core/forms/validate.ts'

/**
 * What the daemon and an agent say to each other: one JSON object a line, over a unix socket.
 *
 * An agent keeps running through an upgrade of the daemon, so the two can be of different
 * releases. The agent opens with `hello`, whose shape never changes. Any other change that an
 * older agent would misread needs a new `PROTOCOL_VERSION`.
 */
export const PROTOCOL_VERSION = 1

/** The daemon's socket, in the folder that it shares with the sandbox. */
export const SOCKET_NAME = 'host.sock'

/** The longest line that an agent may send. */
export const MAX_FRAME_BYTES = 1024 * 1024

/** An agent queues further effects until one of these is answered. */
export const MAX_EFFECTS_IN_FLIGHT = 128

/** The bundle's error messages are cut here. The service's log has them whole. */
export const MAX_ERROR_LENGTH = 4096

export type InitKind = 'install' | 'update' | 'restore' | null

export interface AgentStatus {
  /** Whether `init` has succeeded, with no `uninit` since. */
  initialized: boolean
  main: 'stopped' | 'running'
}

export type Procedure =
  | { name: 'status' }
  | { name: 'init'; eventId: string; kind: InitKind }
  | { name: 'start' }
  | { name: 'stop' }
  | { name: 'uninit'; eventId: string; target: string | null }
  | { name: 'createBackup'; eventId: string }
  | { name: 'getActionInput'; eventId: string; actionId: string; prefill: unknown }
  | { name: 'runAction'; eventId: string; actionId: string; input: unknown }

/** The end of a procedure, from the agent, or of an effect, from the daemon. */
export type Outcome =
  | { type: 'result'; id: number; value: unknown }
  /** `problems` are those of an action's input, by field. */
  | { type: 'failure'; id: number; message: string; problems?: Problem[] }

/** A callback goes by the id of the effect that registered it. */
export interface EffectMessage {
  type: 'effect'
  id: number
  name: string
  args: unknown
  eventId: string | null
  callback: boolean
}

export type AgentMessage =
  { type: 'hello'; protocol: number } | EffectMessage | { type: 'drop'; id: number } | Outcome

export type DaemonMessage =
  { type: 'call'; id: number; procedure: Procedure } | { type: 'fire'; id: number } | Outcome
