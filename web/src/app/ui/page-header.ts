import { Component, input } from '@angular/core'
import { showTitle } from './title.ts'

/** The top of a page, which also names the browser's tab. Buttons go inside. */
@Component({
  selector: 'croft-page-header',
  host: { class: 'row' },
  template: `
    <div class="grow">
      <h1>{{ heading() }}</h1>
      @if (description()) {
        <p>{{ description() }}</p>
      }
    </div>
    <ng-content />
  `,
  styles: `
    :host {
      --least: 12rem;
      min-block-size: 2.75rem;
      margin-block-end: 0.5rem;
    }
    p {
      margin-block-start: 0.25rem;
      color: var(--tui-text-secondary);
    }
  `,
})
export class PageHeader {
  readonly heading = input.required<string>()
  readonly description = input('')

  constructor() {
    showTitle(this.heading)
  }
}
