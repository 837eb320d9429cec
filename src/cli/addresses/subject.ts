import type { Command } from 'commander'
import { CroftError } from '../../core/error.ts'
import { t as help } from './help-messages.ts'

/** An address or a domain, and whose it is. */
export interface Subject {
  /** Null is the server. */
  id: string | null
  text: string
}

/** The server must be named: a forgotten id must not open its own pages to the internet. */
export function subjectCommand(parent: Command, verb: string, noun: string): Command {
  return parent
    .command(`${verb} [id] [${noun}]`)
    .usage(`[options] (<id> | --server) <${noun}>`)
    .option('--server', help('help.of-server'))
}

export function subjectOf(command: Command): Subject {
  const { server } = command.opts<{ server?: boolean }>()
  const [first, second] = command.args
  if (server && first !== undefined && second === undefined) return { id: null, text: first }
  if (!server && first !== undefined && second !== undefined) return { id: first, text: second }
  const usage = `croft ${command.parent?.name() ?? ''} ${command.name()} ${command.usage()}`
  throw new CroftError('InvalidRequest', help('help.whose', { usage }))
}
