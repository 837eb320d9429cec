import type { WireError } from '../../../core/error.ts'
import type { Locale } from '../../../core/i18n/locale.ts'
import type { Progress } from '../../../package/abi/progress.ts'
import type { Manifest } from '../../../package/manifest.ts'

/** What can be known of a package folder without building its images. */
export interface Description {
  manifest: Manifest
  /** A data URL. */
  icon: string
  /** Markdown. */
  instructions: string | null
}

/** What the daemon asks of a packer, and what it gets back. */
export interface Jobs {
  describe: {
    input: { folders: string[] }
    /** One for each folder, so that a broken package does not hide the others. */
    output: (Description | { error: WireError })[]
  }
  pack: {
    input: { folder: string; output: string; keyFile: string }
    output: null
  }
}

export type JobName = keyof Jobs

export type Request = { [Name in JobName]: { job: Name; input: Jobs[Name]['input'] } }[JobName]

/** The daemon's language need not be that of the `LANG` which a packer inherits. */
export type Order = Request & { locale: Locale }

export type Report =
  | { type: 'progress'; progress: Progress }
  | { type: 'notice'; text: string }
  | { type: 'done'; output: unknown }
  | { type: 'failed'; error: WireError }
