import { Component, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Empty } from '../ui/empty.ts'
import { Launcher } from './launcher.ts'
import { t } from './messages.ts'

/** Stands in for a tab that has nothing to show without a target. */
@Component({
  selector: 'croft-no-target',
  imports: [Empty, TuiButton],
  template: `
    <croft-empty
      class="card"
      icon="@tui.hard-drive"
      [heading]="t('backups.no-target')"
      [description]="t('backups.target-about')"
    >
      <button tuiButton type="button" size="m" (click)="launcher.editTarget()">
        {{ t('backups.add-target') }}
      </button>
    </croft-empty>
  `,
})
export class NoTarget {
  protected readonly t = t
  protected readonly launcher = inject(Launcher)
}
