import { hash } from 'node:crypto'
import { run } from '../../../core/run.ts'

/** An nftables table that is written whole, each time in a single transaction. */
export class Table {
  readonly #name: string
  #revision: string | null = null

  constructor(name: string) {
    this.#name = name
  }

  /** Whether this process has written it, and has not found it gone since. */
  get isWritten(): boolean {
    return this.#revision !== null
  }

  /** Tells whether it had to. */
  async write(chains: string): Promise<boolean> {
    const revision = `"${hash('sha256', chains).slice(0, 16)}"`
    if (revision === this.#revision) return false

    const marker = `chain revision {\n  return comment ${revision}\n}\n`
    const table = `table inet ${this.#name} {\n${marker}${chains}}\n`
    // Flushing keeps the hooks in place, so that no packet slips between old and new. It cannot
    // do where another release left a chain of the same name on another hook.
    await this.#run('flush', table).catch(() => this.#run('delete', table))
    this.#revision = revision
    return true
  }

  /** Makes the next `write` write again if someone, say by `nft flush ruleset`, has undone it. */
  async check(): Promise<void> {
    const revision = this.#revision
    if (revision === null) return
    const listing = await run(['nft', 'list', 'chain', 'inet', this.#name, 'revision']).catch(
      () => '',
    )
    if (!listing.includes(revision)) this.#revision = null
  }

  async remove(): Promise<void> {
    await this.#run('delete')
    this.#revision = null
  }

  /** Declaring the table first makes `verb` work whether or not it was there. */
  async #run(verb: 'flush' | 'delete', then = ''): Promise<void> {
    const input = `table inet ${this.#name}\n${verb} table inet ${this.#name}\n${then}`
    await run(['nft', '--file', '-'], { kind: 'Network', input })
  }
}
