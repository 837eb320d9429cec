import { FitAddon } from '@xterm/addon-fit'
import { Terminal } from '@xterm/xterm'
import type { Size } from './shell.ts'

const SCROLLBACK = 5000
const MIN_COLUMNS = 20
/** A browser cannot slow a socket down. Output that is this far ahead of the screen is skipped. */
const MAX_WAITING = 1024 * 1024

interface Options {
  /** Of the page's policy for styles. */
  nonce: string | null
  onInput: (data: Uint8Array) => void
  onResize: (size: Size) => void
}

/** xterm, filling an element. Its font and colours are that element's. */
export class Screen {
  readonly #terminal: Terminal
  readonly #sizes: ResizeObserver
  readonly #waiting: Uint8Array[] = []
  #waitingBytes = 0
  #drawing = false

  constructor(element: HTMLElement, { nonce, onInput, onResize }: Options) {
    const { fontFamily, fontSize, color, backgroundColor } = getComputedStyle(element)
    const terminal = (this.#terminal = new Terminal({
      fontFamily,
      fontSize: parseFloat(fontSize),
      lineHeight: 1.2,
      theme: { foreground: color, background: backgroundColor },
      minimumContrastRatio: 4.5,
      scrollback: SCROLLBACK,
      // A link's target need not be what it shows, and here the package chooses both.
      linkHandler: { activate: () => undefined },
    }))
    const fit = new FitAddon()
    terminal.loadAddon(fit)
    withStyleNonce(nonce, () => terminal.open(element))
    const refit = (): void => {
      // An element that has no room for a moment would cost the last line its text.
      if ((fit.proposeDimensions()?.cols ?? 0) >= MIN_COLUMNS) fit.fit()
    }
    refit()
    this.#sizes = new ResizeObserver(refit)
    this.#sizes.observe(element)

    // Left to the browser, which moves the focus. Tab itself completes commands.
    terminal.attachCustomKeyEventHandler(({ key, shiftKey }) => !(key === 'Tab' && shiftKey))
    terminal.onData((text) => onInput(new TextEncoder().encode(text)))
    terminal.onBinary((bytes) => onInput(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))))
    terminal.onResize(onResize)
  }

  get size(): Size {
    return { rows: this.#terminal.rows, cols: this.#terminal.cols }
  }

  describe(label: string, hintId: string): void {
    this.#terminal.textarea?.setAttribute('aria-label', label)
    this.#terminal.textarea?.setAttribute('aria-describedby', hintId)
  }

  /** Off unless it is asked for, because it keeps some on-screen keyboards from working. */
  readAloud(on: boolean): void {
    this.#terminal.options.screenReaderMode = on
  }

  focus(): void {
    this.#terminal.focus()
  }

  show(data: Uint8Array): void {
    this.#waiting.push(data)
    this.#waitingBytes += data.length
    while (this.#waitingBytes > MAX_WAITING)
      this.#waitingBytes -= this.#waiting.shift()?.length ?? 0
    if (!this.#drawing) this.#draw()
  }

  dispose(): void {
    this.#waiting.length = 0
    this.#sizes.disconnect()
    this.#terminal.dispose()
  }

  #draw(): void {
    const chunks = this.#waiting.splice(0)
    this.#waitingBytes = 0
    this.#drawing = chunks.length > 0
    for (const chunk of chunks) this.#terminal.write(chunk)
    if (this.#drawing) this.#terminal.write('', () => this.#draw())
  }
}

/** xterm adds `<style>` elements as it opens, and has no option to give them a nonce. */
function withStyleNonce(nonce: string | null, open: () => void): void {
  const create: (name: string) => HTMLElement = document.createElement.bind(document)
  const createElement = (name: string): HTMLElement =>
    Object.assign(create(name), name === 'style' && { nonce })
  Object.assign(document, { createElement })
  try {
    open()
  } finally {
    Reflect.deleteProperty(document, 'createElement')
  }
}
