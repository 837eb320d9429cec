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
    .tone(@name, @color) {
      :host([data-tone='@{name}']) {
        color: @color;
        background: ~'var(--tui-status-@{name}-pale)';
      }
    }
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
    .tone(positive, var(--tui-text-positive));
    .tone(negative, var(--tui-text-negative));
    .tone(warning, var(--croft-text-warning));
    .tone(info, var(--croft-text-info));
  `,
})
export class Emblem {
  readonly icon = input.required<string>()
  readonly tone = input<Tone>('neutral')
  readonly label = input<string | null>(null)
}
