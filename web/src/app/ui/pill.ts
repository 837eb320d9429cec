import { booleanAttribute, Component, input } from '@angular/core'
import { TuiBadge, TuiStatus } from '@taiga-ui/kit'

export type Tone = 'positive' | 'negative' | 'warning' | 'info' | 'neutral'

/** A state in a word, with a dot of its colour that pulses while the state is passing. */
@Component({
  selector: 'croft-pill',
  imports: [TuiBadge, TuiStatus],
  template: `
    <span tuiBadge tuiStatus size="l" [appearance]="tone()" [class.passing]="passing()">
      <ng-content />
    </span>
  `,
  styles: `
    :host {
      display: inline-flex;
    }
    span {
      font-weight: 600;
    }
    @media (prefers-reduced-motion: no-preference) {
      .passing::before {
        animation: pulse 0.8s ease-in-out infinite alternate;
      }
    }
    @keyframes pulse {
      to {
        opacity: 0.2;
      }
    }
  `,
})
export class Pill {
  readonly tone = input.required<Tone>()
  readonly passing = input(false, { transform: booleanAttribute })
}
