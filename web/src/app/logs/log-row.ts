import { Component, computed, input } from '@angular/core'
import { languageTag } from '../i18n/format.ts'
import { piecesOf } from './search.ts'

const DAY = { month: '2-digit', day: '2-digit' } as const
const TIME = { timeStyle: 'medium', hourCycle: 'h23' } as const

/** One line of a log. Whatever it holds is bound as text. */
@Component({
  selector: 'croft-log-row',
  template: `
    <time [attr.datetime]="timestamp()">
      <span class="day" [textContent]="day()"></span>
      <span [textContent]="time()"></span>
    </time>
    <samp>
      @for (piece of pieces(); track $index) {
        @if (piece.marked) {
          <mark [textContent]="piece.text"></mark>
        } @else {
          <span [class]="piece.color" [class.bold]="piece.bold" [textContent]="piece.text"></span>
        }
      }
    </samp>
  `,
  styleUrl: './log-row.less',
})
export class LogRow {
  readonly timestamp = input.required<string>()
  readonly message = input.required<string>()
  readonly pattern = input.required<RegExp | null>()

  readonly #date = computed(() => new Date(this.timestamp()))
  protected readonly day = computed(() => `${this.#date().toLocaleDateString(languageTag(), DAY)} `)
  protected readonly time = computed(
    () => `${this.#date().toLocaleTimeString(languageTag(), TIME)}  `,
  )
  protected readonly pieces = computed(() => piecesOf(this.message(), this.pattern()))
}
