import { hash } from 'node:crypto'
import { run } from '../../core/run.ts'

/** The tunnel's one nftables table. Each change to it is a single transaction. */
export class Table {
  readonly #name: string

  constructor(name: string) {
    this.#name = name
  }

  /** Tells whether it had to write. It asks the kernel, since someone may have flushed the rules. */
  async apply(chains: string): Promise<boolean> {
    const revision = `"${hash('sha256', chains).slice(0, 16)}"`
    const present = await run(['nft', 'list', 'chain', 'inet', this.#name, 'revision']).catch(
      () => '',
    )
    if (present.includes(revision)) return false
    const table = `table inet ${this.#name} {\nchain revision {\n  return comment ${revision}\n}\n${chains}}`
    // Flushing keeps the hooks in place, so that no packet slips between old and new.
    await this.#run('flush', table).catch(() => this.#run('delete', table))
    return true
  }

  remove(): Promise<void> {
    return this.#run('delete', '')
  }

  async #run(verb: 'flush' | 'delete', then: string): Promise<void> {
    const input = `table inet ${this.#name}\n${verb} table inet ${this.#name}\n${then}\n`
    await run(['nft', '--file', '-'], { kind: 'Network', input })
  }
}
