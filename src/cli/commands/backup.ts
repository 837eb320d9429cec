import type { Command } from 'commander'
import * as create from '../backup/create.ts'
import * as jobs from '../backup/jobs.ts'
import * as mail from '../backup/mail.ts'
import * as points from '../backup/points.ts'
import * as schedule from '../backup/schedule.ts'
import { t } from '../backup/target-help-messages.ts'
import * as target from '../backup/target.ts'
import * as verify from '../backup/verify.ts'

/** In the order of the help. Each adds its subcommands to `backup`. */
const GROUPS: { register(backup: Command, program: Command): void }[] = [
  // One group a line.
  target,
  create,
  points,
  verify,
  schedule,
  mail,
  jobs,
]

export function register(program: Command): void {
  const backup = program.command('backup').description(t('help.backup'))
  for (const group of GROUPS) group.register(backup, program)
}
