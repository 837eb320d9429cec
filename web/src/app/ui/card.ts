import { Component, input } from '@angular/core'

/** A section of a page. An element with the attribute `aside` goes beside the heading. */
@Component({
  selector: 'croft-card',
  host: { class: 'card stack', role: 'region', '[attr.aria-label]': 'heading()' },
  template: `
    <div class="row">
      <div class="grow">
        <h2>{{ heading() }}</h2>
        @if (description()) {
          <p class="muted">{{ description() }}</p>
        }
      </div>
      <ng-content select="[aside]" />
    </div>
    <ng-content />
  `,
  styles: `
    .grow {
      --least: var(--card-head, 9rem);
    }
    p {
      margin-block-start: 0.125rem;
    }
  `,
})
export class Card {
  readonly heading = input.required<string>()
  readonly description = input('')
}
