import { Component, input } from '@angular/core'
import { TuiIcon } from '@taiga-ui/core'
import { t } from './messages.ts'

/** Private or public. Only what the internet can reach now stands out. */
@Component({
  selector: 'croft-reach-tag',
  imports: [TuiIcon],
  host: { '[class.open]': 'isPublic() && on()' },
  template: `
    <tui-icon [icon]="isPublic() ? '@tui.globe' : '@tui.house'" />
    {{ t(isPublic() ? 'network.public' : 'network.private') }}
  `,
  styles: `
    :host {
      display: inline-flex;
      align-items: center;
      gap: 0.25rem;
      padding-inline: 0.375rem 0.5rem;
      border-radius: 1rem;
      font: var(--tui-typography-body-s);
      font-size: 0.75rem;
      font-weight: 600;
      line-height: 1.25rem;
      color: var(--tui-text-secondary);
      background: var(--tui-background-neutral-1);
    }
    :host(.open) {
      color: var(--croft-text-warning);
      background: var(--tui-status-warning-pale);
    }
    tui-icon {
      font-size: 0.75rem;
    }
  `,
})
export class ReachTag {
  readonly isPublic = input.required<boolean>()
  readonly on = input(true)

  protected readonly t = t
}
