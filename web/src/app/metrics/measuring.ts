import { Component, inject } from '@angular/core'
import { TuiLoader } from '@taiga-ui/core'
import { Problem } from '../ui/problem.ts'
import { t } from './messages.ts'
import { MetricsFeed } from './metrics-feed.ts'

/** Says that the first sample has yet to come, or why none does. Otherwise it takes no room. */
@Component({
  selector: 'croft-measuring',
  imports: [Problem, TuiLoader],
  template: `
    <croft-problem [error]="feed.failure()" />
    @if (!feed.latest() && !feed.failure()) {
      <div class="card"><tui-loader [textContent]="t('metrics.loading')" /></div>
    }
  `,
  styles: `
    :host {
      display: contents;
    }
    .card {
      display: grid;
      place-content: center;
      min-block-size: 16rem;
    }
  `,
})
export class Measuring {
  protected readonly t = t
  protected readonly feed = inject(MetricsFeed)
}
