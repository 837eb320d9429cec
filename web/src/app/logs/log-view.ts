import {
  afterRenderEffect,
  Component,
  computed,
  DestroyRef,
  ElementRef,
  inject,
  input,
  output,
  signal,
  untracked,
} from '@angular/core'
import type { LogLines } from './log-lines.ts'
import { LogRow } from './log-row.ts'

/** In pixels. Lines do not wrap, so where each one is can be told without drawing any. */
const ROW = 20
/** Rows that are drawn beyond each edge, so that scrolling shows no blank. */
const MARGIN = 30

/** Scrolls through any number of lines, and draws only those in sight. */
@Component({
  selector: 'croft-log-view',
  imports: [LogRow],
  host: { role: 'log', 'aria-live': 'off', tabindex: '0', '(scroll)': 'onScroll()' },
  template: `
    <div
      [style.block-size.px]="lines().length * row"
      [style.padding-block-start.px]="(from() - lines().first) * row"
      [style.line-height.px]="row"
    >
      @for (line of drawn(); track line.id) {
        <croft-log-row
          [class.current]="line.id === current()"
          [style.block-size.px]="row"
          [timestamp]="line.timestamp"
          [message]="line.message"
          [pattern]="pattern()"
        />
      }
    </div>
  `,
  styles: `
    :host {
      display: block;
      overflow: auto;
      overflow-anchor: none;
      font-family: var(--croft-mono);
      outline-offset: -2px;
    }
    div {
      position: relative;
      box-sizing: border-box;
      inline-size: max-content;
      min-inline-size: 100%;
      margin-block: 0.5rem;
    }
  `,
})
export class LogView {
  readonly lines = input.required<LogLines>()
  readonly pattern = input.required<RegExp | null>()
  /** The id of a line to bring into sight and set apart. */
  readonly current = input.required<number | null>()
  readonly nearStart = output()

  /** Whether it stays at the end as lines arrive. */
  readonly following = signal(true)

  readonly #element = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement
  readonly #rowsInSight = signal(0)
  /** The id at the upper edge, with a fraction. Unlike an offset, it holds when lines come and go. */
  readonly #top = signal(0)
  /** What the element was last laid out with, and scrolled to. */
  readonly #shown = { first: 0, scrollTop: 0 }

  protected readonly row = ROW
  protected readonly from = computed(() => {
    const { first, end } = this.lines()
    const top = this.following() ? end - this.#rowsInSight() : Math.floor(this.#top())
    return Math.max(top - MARGIN, first)
  })
  protected readonly drawn = computed(() =>
    this.lines().between(this.from(), this.from() + this.#rowsInSight() + 2 * MARGIN),
  )

  constructor() {
    const sizes = new ResizeObserver(() => {
      this.#rowsInSight.set(Math.ceil(this.#element.clientHeight / ROW))
    })
    sizes.observe(this.#element)
    inject(DestroyRef).onDestroy(() => sizes.disconnect())

    afterRenderEffect(() => this.#keepPlace())
    afterRenderEffect(() => {
      const id = this.current()
      if (id !== null && this.pattern()) untracked(() => this.#reveal(id))
    })
  }

  /** It takes the focus, from a button that is about to go. */
  jumpToEnd(): void {
    this.following.set(true)
    this.#element.focus({ preventScroll: true })
  }

  protected onScroll(): void {
    const { scrollTop, scrollHeight, clientHeight } = this.#element
    const wentUp = scrollTop < this.#shown.scrollTop
    const wentDown = scrollTop > this.#shown.scrollTop
    const atEnd = scrollHeight - clientHeight - scrollTop < 2
    if (wentUp && !atEnd) this.following.set(false)
    if (wentDown && atEnd) this.following.set(true)
    if (wentUp && scrollTop < MARGIN * ROW) this.nearStart.emit()
    this.#shown.scrollTop = scrollTop
    this.#top.set(this.#shown.first + scrollTop / ROW)
  }

  #keepPlace(): void {
    const { first, end } = this.lines()
    const moved = first !== this.#shown.first
    this.#shown.first = first
    this.#rowsInSight()
    if (this.following()) this.#scrollTo(end)
    else if (moved) this.#scrollTo(untracked(this.#top))
  }

  #reveal(id: number): void {
    this.following.set(false)
    this.#scrollTo(id - Math.floor(this.#rowsInSight() / 2))
    // By then the line is drawn, and its match may be far to the right.
    requestAnimationFrame(() => {
      const mark = this.#element.querySelector<HTMLElement>('.current mark')
      const { clientWidth } = this.#element
      const right = mark ? mark.offsetLeft + mark.offsetWidth : 0
      this.#element.scrollLeft = right > clientWidth ? right - clientWidth / 2 : 0
    })
  }

  #scrollTo(id: number): void {
    this.#element.scrollTop = (id - this.#shown.first) * ROW
    this.#shown.scrollTop = this.#element.scrollTop
    this.#top.set(this.#shown.first + this.#shown.scrollTop / ROW)
  }
}
