import { CroftError } from '../../../core/error.ts'
import { ensurePrograms, type ProgramOptions } from '../../../core/programs/programs.ts'
import { run } from '../../../core/run.ts'
import { isOlder } from '../../system/doctor/programs.ts'
import { plainly } from './enclosure.ts'
import { t } from './messages.ts'

/** The first restic with compressed repositories, and the first rclone with SMB. */
const MINIMUM = { restic: '0.14', rclone: '1.60' }

/** Installs the program if it is missing, and returns its version. */
export async function requireProgram(
  program: keyof typeof MINIMUM,
  options: ProgramOptions,
): Promise<string> {
  await ensurePrograms([program], options)
  const output = await run(plainly([program, 'version']), {
    kind: 'Backup',
    signal: options.signal,
  })
  const version = /\d+(\.\d+)+/.exec(output)?.[0] ?? '0'
  const minimum = MINIMUM[program]
  if (!isOlder(version, minimum)) return version
  throw new CroftError('VersionIncompatible', t('restic.too-old', { program, version, minimum }))
}
