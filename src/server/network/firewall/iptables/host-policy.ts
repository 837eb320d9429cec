import type { Logger } from 'pino'
import { commandsFor, type OwnLinks } from './rules.ts'
import { changeFilter, iptablesPrograms, listFilter, type Family } from './tables.ts'

const BOTH: Family[] = ['ipv4', 'ipv6']
const NONE: OwnLinks = { local: [], routed: [] }

/**
 * A packet must pass every table, so where Docker or ufw has set a policy of iptables to drop, no
 * rule of Croft's own table can let it through. This opens such a policy for Croft's links, which
 * its own table must then filter.
 */
export class HostPolicy {
  readonly #mark: string
  readonly #log: Logger
  /** The families that may hold rules of ours. At first, an earlier daemon may have left some. */
  #touched = BOTH
  readonly #failing = new Set<string>()

  /** `mark` is the comment by which the rules are known again, such as `croft-<instance>`. */
  constructor(mark: string, log: Logger) {
    this.#mark = mark
    this.#log = log
  }

  /**
   * Call it again from time to time, since the policy may change and the rules be flushed. It runs
   * one program for each table in use, and none while there are no links. It never throws.
   */
  async open(links: OwnLinks, families: readonly Family[] = BOTH): Promise<void> {
    const needed = links.local.length + links.routed.length > 0 ? families : []
    const touched = new Set(needed)
    for (const family of new Set([...needed, ...this.#touched])) {
      for (const program of await iptablesPrograms([family])) {
        const isDone = await this.#settle(program, needed.includes(family) ? links : NONE)
        if (!isDone) touched.add(family)
      }
    }
    this.#touched = [...touched]
  }

  /** Removes every rule with the mark, whichever daemon has added it. */
  close(): Promise<void> {
    return this.open(NONE)
  }

  /** False if there is a change left to make. */
  async #settle(program: string, links: OwnLinks): Promise<boolean> {
    let commands: string[] = []
    try {
      commands = commandsFor(await listFilter(program), this.#mark, links)
      if (commands.length > 0) await changeFilter(program, commands)
      this.#failing.delete(program)
      return true
    } catch (err) {
      if (!this.#failing.has(program))
        this.#log.warn({ err }, `cannot keep the rules in ${program}`)
      this.#failing.add(program)
      return commands.length === 0
    }
  }
}
