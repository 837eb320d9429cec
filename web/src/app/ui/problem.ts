import { Component, computed, input } from '@angular/core'
import { TuiNotification } from '@taiga-ui/core'
import { CroftError } from '#src/core/error'

/** The cause of a failure, in place. It shows nothing while there is none. Buttons may go inside. */
@Component({
  selector: 'croft-problem',
  imports: [TuiNotification],
  host: { '[style.display]': 'message() ? "block" : "none"' },
  template: `
    @if (message(); as text) {
      <div tuiNotification appearance="negative" size="m" role="alert">
        <p class="lines">{{ text }}</p>
        <div class="row"><ng-content /></div>
      </div>
    }
  `,
  styles: `
    .row:not(:empty) {
      margin-block-start: 0.5rem;
    }
  `,
})
export class Problem {
  /** Anything that was thrown, or a text. */
  readonly error = input.required<unknown>()

  protected readonly message = computed(() =>
    this.error() == null ? null : CroftError.from(this.error()).message,
  )
}
