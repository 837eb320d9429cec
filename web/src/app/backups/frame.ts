import { Component, inject } from '@angular/core'
import { RouterOutlet } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { PageHeader } from '../ui/page-header.ts'
import { Tabs, type Tab } from '../ui/tabs.ts'
import { Backups } from './backups.ts'
import { Activity } from './jobs/activity.ts'
import { Launcher } from './launcher.ts'
import { t } from './messages.ts'

const TABS: Tab[] = [
  { path: '.', label: () => t('backups.overview') },
  { path: 'points', label: () => t('backups.points') },
  { path: 'targets', label: () => t('backups.targets') },
  { path: 'schedules', label: () => t('backups.schedules') },
  { path: 'history', label: () => t('backups.history') },
]

@Component({
  selector: 'croft-backups',
  imports: [Activity, PageHeader, RouterOutlet, Tabs, TuiButton],
  host: { class: 'stack' },
  template: `
    <div>
      <croft-page-header [heading]="t('backups.heading')">
        @if (targets().length > 0) {
          <div class="row">
            <button
              tuiButton
              type="button"
              size="m"
              appearance="secondary-grayscale"
              (click)="launcher.start('verify')"
            >
              {{ t('backups.verify-now') }}
            </button>
            <button tuiButton type="button" size="m" (click)="launcher.start('backup')">
              {{ t('backups.backup-now') }}
            </button>
          </div>
        }
      </croft-page-header>
      <croft-tabs [label]="t('backups.heading')" [tabs]="tabs" />
    </div>
    <croft-activity />
    <div><router-outlet /></div>
  `,
  styles: `
    @media (width < 30rem) {
      .row .row,
      button {
        flex-grow: 1;
      }
    }
  `,
})
export class Frame {
  protected readonly t = t
  protected readonly tabs = TABS
  protected readonly targets = inject(Backups).targets
  protected readonly launcher = inject(Launcher)
}
