import { printableLine } from './printable.ts'

const FRAMES = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏'
const FRAME_INTERVAL = 100
const ERASE_LINE = '\r\x1b[K'

/**
 * Shows on a terminal what is going on, and leaves no trace. It touches neither the cursor nor
 * the keyboard, so Ctrl-C is still a signal that a command can answer by cancelling its work.
 */
export class StatusLine implements Disposable {
  readonly #timer: NodeJS.Timeout | undefined
  #text = ''
  #frame = 0

  constructor(text = '') {
    this.show(text)
    if (!process.stderr.isTTY || process.env['TERM'] === 'dumb') return
    this.#timer = setInterval(() => this.#draw(), FRAME_INTERVAL).unref()
    this.#draw()
  }

  get visible(): boolean {
    return this.#timer !== undefined
  }

  show(text: string): void {
    this.#text = printableLine(text)
  }

  /** Makes room for a line that stays. The next frame is drawn below it. */
  erase(): void {
    if (this.visible) process.stderr.write(ERASE_LINE)
  }

  #draw(): void {
    const line = `${FRAMES.charAt(this.#frame++ % FRAMES.length)} ${this.#text}`
    // A line that wrapped could not be erased. A terminal of unknown size reports no columns.
    process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1))
  }

  [Symbol.dispose](): void {
    clearInterval(this.#timer)
    this.erase()
  }
}

/** Shows `text` for as long as `work` takes. */
export async function withStatus<T>(text: string, work: () => Promise<T>): Promise<T> {
  using _status = new StatusLine(text)
  return await work()
}
