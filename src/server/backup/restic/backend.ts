import type { FileHandle } from 'node:fs/promises'

/** How one run of restic reaches a repository. */
export interface Access {
  /** As restic's `--repo` takes it. */
  repository: string
  /** For restic's `--option`. */
  options?: string[]
  env?: Record<string, string>
  /** Put into `PRIVATE_FOLDER`, by name. A name is made of lower-case letters. */
  files?: Record<string, string>
  /** restic has it as `HELD_FOLDER`. It is closed after the run. */
  folder?: FileHandle
}

/** One kind of target, as far as running restic is concerned. */
export interface Backend {
  /** Names the target in errors. */
  address: string
  /** Seconds without progress after which the target counts as gone. */
  patience: number
  /** Asked before each run, because a drive can go at any time. */
  access(signal: AbortSignal): Promise<Access>
}
