import type { ProgramOptions } from '../../../core/programs/programs.ts'
import type { Backend } from '../restic/backend.ts'

/** What each kind of target provides. */
export interface Place extends Backend {
  /** Installs the programs that it needs besides restic. */
  install?(options: ProgramOptions): Promise<unknown>
  /**
   * The names in the repository's folder: none if there is no such folder, and null if this kind
   * cannot list it. It fails if it cannot tell, since "unreachable" must never pass for "empty".
   */
  list(signal: AbortSignal): Promise<string[] | null>
  /** Makes the repository's folder, where restic must not be left to do that. */
  makeFolder?(): Promise<void>
}

/** Seconds without progress, unless the daemon's environment names another number. */
export function patienceOf(seconds: number): number {
  const chosen = Number(process.env['CROFT_BACKUP_STALL_SECONDS'])
  return chosen > 0 ? chosen : seconds
}

/** It outlasts a router's restart, and a service that waits for the upload is soon back. */
export const NETWORK_PATIENCE = 60
