import { Component, input } from '@angular/core'
import { showTitle } from './title.ts'

/** The frame of a page outside the shell: one card in the middle, under Croft's mark. */
@Component({
  selector: 'croft-solo-page',
  template: `
    <main class="stack">
      <img src="icon.svg" alt="" width="56" height="56" />
      <ng-content select="[above]" />
      <div class="card stack">
        <div>
          <h1 tabindex="-1">{{ heading() }}</h1>
          @if (description()) {
            <p>{{ description() }}</p>
          }
        </div>
        <ng-content />
      </div>
    </main>
  `,
  styles: `
    :host {
      display: grid;
      grid-template: 1fr auto 2fr / minmax(0, var(--width, 28rem));
      justify-content: center;
      box-sizing: border-box;
      min-block-size: 100dvh;
      padding: 1.5rem 1rem;
    }
    main {
      grid-row: 2;
      gap: 1.5rem;
    }
    img {
      align-self: center;
    }
    .card {
      gap: 1.25rem;
      padding: clamp(1.25rem, 5vw, 2rem);
    }
    h1 {
      font: var(--tui-typography-heading-h5);
    }
    p {
      margin-block-start: 0.5rem;
      color: var(--tui-text-secondary);
    }
  `,
})
export class SoloPage {
  readonly heading = input.required<string>()
  readonly description = input('')

  constructor() {
    showTitle(this.heading)
  }
}
