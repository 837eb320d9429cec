import type { ProgramOptions } from '../../../core/programs/programs.ts'
import type { Backend } from '../restic/backend.ts'
import { enclose, type Enclosure } from '../restic/enclosure.ts'
import { failureOf } from '../restic/failure.ts'
import { runWatched } from '../restic/process.ts'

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

export const CONNECT_SECONDS = 20

/** Runs a program that prints a name a line. `absent` is its complaint about a missing folder. */
export async function listWith(
  place: Place,
  command: readonly string[],
  { absent, signal, ...enclosure }: Enclosure & { absent: RegExp; signal: AbortSignal },
): Promise<string[]> {
  const names: string[] = []
  const ending = await runWatched(enclose(command, enclosure), {
    signal,
    patience: place.patience,
    onLine: (name) => names.push(name),
  })
  if (ending.exitCode === 0) return names
  if (ending.complaints.some((line) => absent.test(line))) return []
  throw failureOf(ending, place)
}
