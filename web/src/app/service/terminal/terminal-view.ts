import {
  afterNextRender,
  Component,
  CSP_NONCE,
  DestroyRef,
  effect,
  ElementRef,
  inject,
  input,
  output,
  signal,
  ViewEncapsulation,
} from '@angular/core'
import { CroftError } from '#src/core/error'
import { Api } from '../../api/api.ts'
import { t } from './messages.ts'
import { Screen } from './screen.ts'
import { Shell } from './shell.ts'

/** One shell, which ends when this leaves the page. */
@Component({
  selector: 'croft-terminal-view',
  template: '',
  styleUrl: './terminal-view.less',
  // xterm's elements are not Angular's.
  encapsulation: ViewEncapsulation.None,
})
export class TerminalView {
  readonly packageId = input.required<string>()
  readonly subcontainer = input.required<string>()
  /** The element that tells how to leave it by keyboard. */
  readonly hintId = input.required<string>()
  readonly screenReader = input.required<boolean>()
  readonly opened = output()
  /** With the exit code, or with what went wrong. */
  readonly finished = output<number | CroftError>()

  readonly #api = inject(Api)
  readonly #nonce = inject(CSP_NONCE)
  readonly #element = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement
  readonly #left = new AbortController()
  readonly #screen = signal<Screen | null>(null)
  #shell: Shell | null = null

  constructor() {
    afterNextRender(() => {
      const screen = new Screen(this.#element, {
        nonce: this.#nonce,
        onInput: (data) => this.#shell?.type(data),
        onResize: (size) => this.#shell?.resize(size),
      })
      this.#screen.set(screen)
      void this.#run(screen)
        .catch((error: unknown) => CroftError.from(error))
        .then((outcome) => {
          if (outcome !== null && !this.#left.signal.aborted) this.finished.emit(outcome)
        })
    })
    effect(() => {
      this.#screen()?.describe(t('terminal.input'), this.hintId())
      this.#screen()?.readAloud(this.screenReader())
    })
    inject(DestroyRef).onDestroy(() => {
      this.#left.abort()
      this.#screen()?.dispose()
    })
  }

  async #run(screen: Screen): Promise<number | null> {
    const { signal } = this.#left
    const where = { id: this.packageId(), subcontainer: this.subcontainer() }
    const request = { ...where, tty: true, ptySize: screen.size }
    const guid = await this.#api.call('package.attach', request, { signal })
    const shell = (this.#shell = new Shell(await this.#api.open(guid, { signal })))
    signal.throwIfAborted()
    // The window may have changed since the request.
    shell.resize(screen.size)
    screen.focus()
    this.opened.emit()
    return shell.read((data) => screen.show(data))
  }
}
