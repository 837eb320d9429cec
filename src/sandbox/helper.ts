import { existsSync } from 'node:fs'
import { join } from 'node:path'
import { z } from 'zod'
import { CroftError } from '../core/error.ts'
import { installationRoot } from '../core/installation.ts'
import { run } from '../core/run.ts'
import { t } from './messages.ts'

/** As in helper/fail.h. */
const FAILURES = { leadsOutside: 120, noSource: 121, noIdmap: 122 } as const

const Failed = z.object({ exitCode: z.number() })

type HostCommand =
  | 'mount-image'
  | 'probe-idmap'
  | 'copy-metadata'
  | 'graft'
  | 'ungraft'
  | 'add-rootfs'
  | 'remove-rootfs'

/** `true` is a flag without a value. `false` and `undefined` are left out. */
export type HelperOptions = Record<string, string | number | boolean | undefined>

/** The host's side of `start-container`, whose source is in helper/. */
export class Helper {
  readonly guestDir: string

  constructor(guestDir = join(installationRoot(), 'dist', 'guest')) {
    this.guestDir = guestDir
  }

  get program(): string {
    const path = join(this.guestDir, 'start-container')
    if (!existsSync(path)) throw new CroftError('Lxc', t('sandbox.no-helper', { path }))
    return path
  }

  async run(command: HostCommand, options: HelperOptions, timeout?: number): Promise<void> {
    const words = Object.entries(options).flatMap(([name, value]) => {
      if (value === false || value === undefined) return []
      return value === true ? `--${name}` : `--${name}=${value}`
    })
    await run([this.program, 'host', command, ...words], { kind: 'Filesystem', timeout })
  }
}

export function failedWith(error: unknown, failure: keyof typeof FAILURES): boolean {
  if (!(error instanceof CroftError)) return false
  return Failed.safeParse(error.info).data?.exitCode === FAILURES[failure]
}
