import { Component, input } from '@angular/core'
import { TuiIcon } from '@taiga-ui/core'
import type { Tone } from './pill.ts'

/** An icon on a tinted tile, at the start of a row. With a `label`, its meaning is read out. */
@Component({
  selector: 'croft-emblem',
  imports: [TuiIcon],
  host: {
    '[attr.data-tone]': 'tone()',
    '[attr.role]': 'label() ? "img" : null',
    '[attr.aria-label]': 'label()',
  },
  template: '<tui-icon [icon]="icon()" />',
  styles: `
    :host {
      display: grid;
      flex: none;
      place-items: center;
      inline-size: 2.5rem;
      block-size: 2.5rem;
      border-radius: 0.75rem;
      color: var(--tui-text-secondary);
      background: var(--tui-background-neutral-1);
    }
    tui-icon {
      font-size: 1.25rem;
    }
    :host([data-tone='positive']) {
      color: var(--tui-text-positive);
      background: var(--tui-status-positive-pale);
    }
    :host([data-tone='negative']) {
      color: var(--tui-text-negative);
      background: var(--tui-status-negative-pale);
    }
    :host([data-tone='warning']) {
      color: var(--croft-text-warning);
      background: var(--tui-status-warning-pale);
    }
    :host([data-tone='info']) {
      color: var(--croft-text-info);
      background: var(--tui-status-info-pale);
    }
  `,
})
export class Emblem {
  readonly icon = input.required<string>()
  readonly tone = input<Tone>('neutral')
  readonly label = input<string | null>(null)
}
