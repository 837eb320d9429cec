import { once } from 'node:events'
import { createServer } from 'node:net'
import { pathToFileURL } from 'node:url'
import { join } from 'node:path'

/** Holds the step until it has ended. Text that it gives is thrown in place of the step. */
export type Interference = () => Promise<string | void>

/** The test's end of `preload.js`: it hears of each step of a daemon, before that is taken. */
export class Steps implements Disposable {
  /** What a daemon needs in its environment. */
  readonly env: NodeJS.ProcessEnv
  /** The steps since `follow`. One that comes again is numbered, as in `restore.download#2`. */
  taken: string[] = []
  #traps = new Map<string, Interference>()
  #failure: unknown

  readonly #server = createServer({ allowHalfOpen: true }, (socket) => {
    let name = ''
    socket.on('data', (chunk) => (name += chunk))
    socket.on('end', async () => socket.end((await this.#meet(name)) ?? ''))
    // The daemon may have been killed meanwhile.
    socket.on('error', () => undefined)
  })

  private constructor(socket: string) {
    const preload = pathToFileURL(join(import.meta.dirname, 'preload.js'))
    this.env = { NODE_OPTIONS: `--import=${preload}`, CROFT_TEST_STEPS: socket }
  }

  static async listen(socket: string): Promise<Steps> {
    const steps = new Steps(socket)
    await once(steps.#server.listen(socket), 'listening')
    return steps
  }

  /** Begins a new record, in which each of `traps` springs at the step that it names. */
  follow(traps: Iterable<[string, Interference]> = []): void {
    this.taken = []
    this.#traps = new Map(traps)
  }

  /** Fails unless every trap has sprung and done its work. */
  requireSprung(): void {
    if (this.#failure) throw this.#failure
    if (this.#traps.size === 0) return
    throw new Error(`Never reached ${[...this.#traps.keys()]}, only ${this.taken.join(', ')}`)
  }

  [Symbol.dispose](): void {
    this.#server.close()
  }

  async #meet(name: string): Promise<string | void> {
    const count = this.taken.filter((step) => nameOf(step) === name).length + 1
    const step = count === 1 ? name : `${name}#${count}`
    this.taken.push(step)
    const interfere = this.#traps.get(step)
    this.#traps.delete(step)
    return interfere?.().catch((error) => void (this.#failure = error))
  }
}

export const nameOf = (step: string) => step.replace(/#\d+$/, '')
