import { connect } from 'node:net'
import { text } from 'node:stream/consumers'
import { shortSocketPath } from '../../../core/socket-path.ts'
import { CLOSED_BACKENDS } from './backend.ts'

const ANSWER_TIMEOUT = 20_000

export interface ProcessTable {
  master: number
  /** Failed ones too. */
  reloads: number
  /** The youngest. */
  worker: number | null
  /** Workers that only finish their connections, the oldest first. */
  oldWorkers: number[]
}

/** The commands of HAProxy's master process, and through it those of its workers. */
export class MasterCli {
  readonly #socket: string

  constructor(socket: string) {
    this.#socket = socket
  }

  /** Null while the master is not there, as it briefly is not during a reload. */
  async processes(): Promise<ProcessTable | null> {
    return parseProcesses(await this.#send('show proc').catch(() => ''))
  }

  /** Only `processes` can tell the outcome, since 2.6 hangs up without an answer. */
  async reload(): Promise<void> {
    await this.#send('reload').catch(() => '')
  }

  /** Null unless the worker takes new connections. */
  async description(worker: number): Promise<string | null> {
    const info = await this.#send(`@!${worker} show info`)
    if (!/^Stopping: 0$/m.test(info)) return null
    return /^description: (\w+)$/im.exec(info)?.[1] ?? null
  }

  async backends(worker: number): Promise<string[]> {
    const list = await this.#send(`@!${worker} show backend`)
    if (!list.startsWith('# name')) throw new Error(list)
    return list.match(/^\w+(?:-\w+)+$/gm) ?? []
  }

  /**
   * Turns away further requests, and ends those under way. `disable server` and its kin would do,
   * but an old worker refuses them.
   */
  async close(worker: number, backends: readonly string[]): Promise<void> {
    if (backends.length === 0) return
    const closed = (await this.#send(`@!${worker} show acl ${CLOSED_BACKENDS}`)).split(/\s/)
    for (const backend of backends.filter((name) => !closed.includes(name))) {
      await this.#order(worker, `add acl ${CLOSED_BACKENDS} ${backend}`)
    }
    const sessions = await this.#send(`@!${worker} show sess`)
    for (const [, id = '', owner = ''] of sessions.matchAll(/^(0x\w+): .* be=(\S+)/gm)) {
      if (backends.includes(owner)) await this.#send(`@!${worker} shutdown session ${id}`)
    }
  }

  reopenAll(worker: number): Promise<void> {
    return this.#order(worker, `clear acl ${CLOSED_BACKENDS}`)
  }

  /** For commands that say nothing unless they fail. */
  async #order(worker: number, command: string): Promise<void> {
    const complaint = (await this.#send(`@!${worker} ${command}`)).trim()
    if (complaint !== '') throw new Error(complaint)
  }

  async #send(command: string): Promise<string> {
    using address = shortSocketPath(this.#socket)
    const socket = connect({ path: address.path, timeout: ANSWER_TIMEOUT })
    socket.on('timeout', () => socket.destroy(new Error(`HAProxy did not answer "${command}"`)))
    return await text(socket.end(`${command}\n`))
  }
}

export function parseProcesses(answer: string): ProcessTable | null {
  const master = /^(\d+) +master +(\d+)/m.exec(answer)
  if (!master) return null
  // By age and not by heading: after a failed reload, 3.2 calls the worker that still serves old.
  const workers = Array.from(answer.matchAll(/^(\d+) +worker +(\d+)/gm))
    .sort((a, b) => Number(b[2]) - Number(a[2]))
    .map((row) => Number(row[1]))
  return {
    master: Number(master[1]),
    reloads: Number(master[2]),
    worker: workers.at(-1) ?? null,
    oldWorkers: workers.slice(0, -1),
  }
}
