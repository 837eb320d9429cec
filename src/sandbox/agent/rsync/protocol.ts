/**
 * What a sandbox's `rsync` and the daemon say to each other during a backup or a restore: one
 * request and one answer, as JSON, each ended by closing the writing side.
 */

/** In the folder that the daemon shares with the sandbox. It exists only at those times. */
export const COPY_SOCKET = 'copy.sock'

export const MAX_COPY_REQUEST_BYTES = 1024 * 1024

/** Make the folder `to` like the folder `from`. Both paths are the sandbox's. */
export interface CopyRequest {
  from: string
  to: string
  /** Patterns of rsync. */
  exclude: string[]
  delete: boolean
}

export type CopyAnswer =
  | { outcome: 'done' }
  /** The real rsync is to do it. */
  | { outcome: 'declined' }
  | { outcome: 'failed'; message: string }
