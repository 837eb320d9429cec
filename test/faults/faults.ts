import { existsSync } from 'node:fs'
import type { Rig } from './rig.ts'

export interface Fault {
  name: string
  prepare?(rig: Rig): Promise<void>
  /** Text that it gives is thrown in place of the step. */
  strike(rig: Rig): Promise<string | void> | string | void
  /** Until then the fault lasts. */
  mend?(rig: Rig): Promise<void> | void
  /** What a report of the failure has to say. */
  cause: RegExp
}

export const THROW: Fault = {
  name: 'throw',
  strike: () => 'Thrown by the test.',
  cause: /Thrown by the test/,
}

export const KILL: Fault = {
  name: 'kill',
  strike: (rig) => rig.crash(),
  cause: /server (stopped|was interrupted)/,
}

export const FULL_DISK: Fault = {
  name: 'full disk',
  // After a failure the server is in no hurry to take its reserve back, unless it starts anew.
  prepare: async (rig) => {
    if (!existsSync(rig.reach(rig.server.paths.reserve))) await rig.crash()
  },
  strike: ({ disk }) => disk.fill(),
  mend: ({ disk }) => disk.makeRoom(),
  cause: /full|no space|room|MiB are free/i,
}

export const FULL_TARGET: Fault = {
  name: 'full target',
  strike: ({ drive }) => drive.disk.fill(),
  mend: ({ drive }) => drive.disk.makeRoom(),
  cause: /drive.*(full|no space|room)/is,
}

export const UNMOUNTED_TARGET: Fault = {
  name: 'unmounted target',
  strike: ({ drive }) => drive.unmount(),
  mend: ({ drive }) => drive.mount(),
  cause: /mounted/,
}

export const REMOVED_TARGET: Fault = {
  name: 'removed target',
  strike: ({ drive }) => drive.remove(),
  mend: ({ drive }) => drive.putBack(),
  cause: /drive\/backups/,
}

/** Unlike a folder that is gone, one that is empty can still be written to. */
export const EMPTIED_TARGET: Fault = {
  ...REMOVED_TARGET,
  name: 'emptied target',
  strike: ({ drive }) => drive.empty(),
}
