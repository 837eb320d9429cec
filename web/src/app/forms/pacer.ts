import {
  DestroyRef,
  Directive,
  inject,
  Injectable,
  TemplateRef,
  ViewContainerRef,
  type OnInit,
} from '@angular/core'

/** A field takes some milliseconds to make. Most forms have fewer than this, and appear at once. */
const JOBS_A_FRAME = 30

/** Spreads the making of a large form over several frames, so that the page keeps answering. */
@Injectable()
export class Pacer {
  readonly #waiting: (() => void)[] = []
  #left = JOBS_A_FRAME

  get isBehind(): boolean {
    return this.#waiting.length > 0
  }

  schedule(job: () => void): void {
    this.#waiting.push(job)
    this.#work()
  }

  #nextFrame(): void {
    this.#left = JOBS_A_FRAME
    this.#work()
  }

  #work(): void {
    while (this.#left > 0 && this.isBehind) {
      if (this.#left-- === JOBS_A_FRAME) requestAnimationFrame(() => this.#nextFrame())
      this.#waiting.shift()?.()
    }
  }
}

/** Shows its content when the pacer has come to it. */
@Directive({ selector: '[croftPaced]' })
export class Paced implements OnInit {
  readonly #container = inject(ViewContainerRef)
  readonly #template = inject<TemplateRef<unknown>>(TemplateRef)
  readonly #life = inject(DestroyRef)
  readonly #pacer = inject(Pacer)

  ngOnInit(): void {
    this.#pacer.schedule(() => {
      if (!this.#life.destroyed) this.#container.createEmbeddedView(this.#template)
    })
  }
}
