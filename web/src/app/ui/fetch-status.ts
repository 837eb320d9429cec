import { Component, input } from '@angular/core'
import { TuiButton, TuiLoader } from '@taiga-ui/core'
import type { Fetched } from '../api/fetched.ts'
import { t } from './messages.ts'
import { Problem } from './problem.ts'

/** A spinner until something has been fetched, or why that failed. Otherwise it takes no room. */
@Component({
  selector: 'croft-fetch-status',
  imports: [Problem, TuiButton, TuiLoader],
  template: `
    @if (of().error(); as error) {
      <croft-problem [error]="error">
        <button
          tuiButton
          type="button"
          size="s"
          appearance="outline-grayscale"
          (click)="of().reload()"
        >
          {{ t('ui.fetch-again') }}
        </button>
      </croft-problem>
    } @else if (of().value() === null) {
      <div role="status">
        <tui-loader />
        <span class="visually-hidden">{{ t('ui.fetching') }}</span>
      </div>
    }
  `,
  styles: `
    :host {
      display: contents;
    }
    div {
      padding-block: 1.5rem;
    }
  `,
})
export class FetchStatus {
  readonly of = input.required<Fetched<unknown>>()

  protected readonly t = t
}
