import { Component, input } from '@angular/core'
import { TuiIcon } from '@taiga-ui/core'

/** What stands in place of content that is not there. The way on goes inside. */
@Component({
  selector: 'croft-empty',
  imports: [TuiIcon],
  template: `
    <span class="emblem"><tui-icon [icon]="icon()" /></span>
    <h2>{{ heading() }}</h2>
    @if (description()) {
      <p>{{ description() }}</p>
    }
    <div class="row"><ng-content /></div>
  `,
  styles: `
    :host {
      display: flex;
      flex-direction: column;
      align-items: center;
      gap: 0.5rem;
      padding-block: 3rem;
      text-align: center;
    }
    .emblem {
      display: grid;
      place-items: center;
      inline-size: 3.5rem;
      block-size: 3.5rem;
      margin-block-end: 0.5rem;
      border-radius: 50%;
      color: var(--tui-text-action);
      background: var(--croft-accent-pale);
    }
    p {
      max-inline-size: 28rem;
      color: var(--tui-text-secondary);
    }
    .row:not(:empty) {
      justify-content: center;
      margin-block-start: 0.75rem;
    }
  `,
})
export class Empty {
  readonly icon = input.required<string>()
  readonly heading = input.required<string>()
  readonly description = input('')
}
