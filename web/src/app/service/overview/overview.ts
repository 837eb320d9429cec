import { Component, inject } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { TaskList } from '../../actions/task-list.ts'
import { Activity } from '../../backups/jobs/activity.ts'
import { Controls } from '../../packages/controls.ts'
import { Problem } from '../../ui/problem.ts'
import { BackupCard } from '../backups/backup-card.ts'
import { RollbackCard } from '../backups/rollback-card.ts'
import { CurrentService } from '../current-service.ts'
import { About } from './about.ts'
import { Dependencies } from './dependencies.ts'
import { Health } from './health.ts'
import { Interfaces } from './interfaces.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-service-overview',
  imports: [
    About,
    Activity,
    BackupCard,
    Dependencies,
    Health,
    Interfaces,
    Problem,
    RollbackCard,
    RouterLink,
    TaskList,
    TuiButton,
  ],
  host: { class: 'stack' },
  template: `
    @let it = service();
    <croft-problem [error]="it.statusInfo.error?.details">
      <a
        tuiButton
        size="s"
        appearance="secondary-grayscale"
        [routerLink]="['/services', it.id, 'logs']"
      >
        {{ t('overview.logs') }}
      </a>
      <button
        tuiButton
        type="button"
        size="s"
        appearance="secondary-grayscale"
        (click)="controls.request('rebuild', it.id)"
      >
        {{ t('overview.rebuild') }}
      </button>
    </croft-problem>
    <croft-task-list [packageId]="it.id" />
    <div class="columns">
      <div class="stack">
        <croft-health />
        <croft-dependencies />
        <croft-interfaces />
      </div>
      <div class="stack">
        <croft-rollback-card />
        <croft-backup-card />
        <croft-activity [packageId]="it.id" />
        <croft-about />
      </div>
    </div>
  `,
  styles: `
    .columns {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      align-items: start;
      gap: 1rem;
    }
    @media (width >= 70rem) {
      .columns {
        grid-template-columns: minmax(0, 1fr) 20rem;
      }
    }
  `,
})
export default class Overview {
  protected readonly t = t
  protected readonly service = inject(CurrentService).package
  protected readonly controls = inject(Controls)
}
