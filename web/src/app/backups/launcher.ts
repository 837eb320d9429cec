import { inject, Injectable } from '@angular/core'
import { Dialogs } from '../ui/dialogs.ts'
import { t as tRow } from '../ui/row-messages.ts'
import { StartDialog, type Start } from './jobs/start-dialog.ts'
import { t } from './messages.ts'
import { ScheduleDialog, type NamedSchedule } from './schedules/schedule-dialog.ts'
import { TargetDialog, type NamedTarget } from './targets/target-dialog.ts'

/** The dialogs that several pages lead to. */
@Injectable({ providedIn: 'root' })
export class Launcher {
  readonly #dialogs = inject(Dialogs)

  start(kind: Start['kind'], chosen: Omit<Start, 'kind'> = {}): void {
    this.#dialogs.open(StartDialog, t(`backups.${kind}-now`), { kind, ...chosen })
  }

  /** Without a target, it adds one. */
  editTarget(target?: NamedTarget): void {
    const label = target ? tRow('row.edit-named', target) : t('backups.add-target')
    this.#dialogs.open(TargetDialog, label, { target })
  }

  /** Without a schedule, it adds one. */
  editSchedule(schedule?: NamedSchedule): void {
    const label = schedule ? tRow('row.edit-named', schedule) : t('backups.add-schedule')
    this.#dialogs.open(ScheduleDialog, label, { schedule })
  }
}
