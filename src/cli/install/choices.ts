import type { Command } from 'commander'
import { CroftError } from '../../core/error.ts'
import { t as help } from '../help-messages.ts'

const MAX_HEALTH_TIMEOUT = 24 * 60 * 60

/** The options that `install` and `update` share. */
export interface ChoiceOptions {
  yes?: boolean
  trustNewKey?: boolean
  snapshot?: boolean
  /** In milliseconds. */
  healthTimeout?: number
}

/** The same, as the server takes them. */
export interface Choices {
  trustNewKey?: boolean
  waiveSnapshot?: boolean
  healthTimeout?: number
}

export function withChoices(command: Command): Command {
  return command
    .option('-y, --yes', help('help.yes'))
    .option('--trust-new-key', help('help.trust-new-key'))
    .option('--no-snapshot', help('help.no-snapshot'))
    .option('--health-timeout <seconds>', help('help.health-timeout'), parseTimeout)
}

export function choicesOf({ trustNewKey, snapshot, healthTimeout }: ChoiceOptions): Choices {
  return { trustNewKey, healthTimeout, ...(snapshot === false && { waiveSnapshot: true }) }
}

function parseTimeout(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_HEALTH_TIMEOUT) return Number(text) * 1000
  const message = help('help.bad-health-timeout', { text, max: MAX_HEALTH_TIMEOUT })
  throw new CroftError('InvalidRequest', message)
}
