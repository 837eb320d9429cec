import { Component, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../../api/api.ts'
import { formatDateTime, formatList } from '../../i18n/format.ts'
import { Card } from '../../ui/card.ts'
import { Emblem } from '../../ui/emblem.ts'
import { Empty } from '../../ui/empty.ts'
import { Feedback } from '../../ui/feedback.ts'
import { RowButtons } from '../../ui/row-buttons.ts'
import { Backups } from '../backups.ts'
import { joined } from '../jobs/describe.ts'
import { KIND_ICONS } from '../jobs/kind-icons.ts'
import { t as tJob } from '../jobs/messages.ts'
import { Launcher } from '../launcher.ts'
import { t as tBackups } from '../messages.ts'
import { NoTarget } from '../no-target.ts'
import { MailCard } from './mail-card.ts'
import { t } from './messages.ts'
import { describeRetention } from './retention.ts'
import type { NamedSchedule } from './schedule-dialog.ts'
import { describeTiming } from './timing.ts'

@Component({
  selector: 'croft-schedules-tab',
  imports: [Card, Emblem, Empty, MailCard, NoTarget, RowButtons, TuiButton],
  host: { class: 'stack' },
  template: `
    @if (backups.targets().length === 0) {
      <croft-no-target />
    } @else if (backups.schedules().length === 0) {
      <croft-empty
        class="card"
        icon="@tui.calendar-clock"
        [heading]="t('schedule.none')"
        [description]="t('schedule.about')"
      >
        <button tuiButton type="button" size="m" (click)="launcher.editSchedule()">
          {{ tBackups('backups.add-schedule') }}
        </button>
      </croft-empty>
    } @else {
      <croft-card [heading]="tBackups('backups.schedules')">
        <button
          aside
          tuiButton
          type="button"
          size="s"
          appearance="secondary"
          iconStart="@tui.plus"
          (click)="launcher.editSchedule()"
        >
          {{ tBackups('backups.add-schedule') }}
        </button>
        <ul class="rows">
          @for (schedule of backups.schedules(); track schedule.name) {
            @let failed = hasFailed(schedule);
            <li>
              <croft-emblem
                [icon]="icons[schedule.kind]"
                [tone]="failed ? 'negative' : 'neutral'"
              />
              <div class="stack">
                <h3>{{ schedule.name }}</h3>
                @for (line of linesOf(schedule); track $index) {
                  <p class="muted">{{ line }}</p>
                }
                @if (failed) {
                  <p class="muted trouble">{{ t('schedule.failed') }}</p>
                }
              </div>
              <croft-row-buttons
                [name]="schedule.name"
                (edited)="launcher.editSchedule(schedule)"
                (removed)="remove(schedule)"
              >
                <button
                  tuiButton
                  type="button"
                  size="s"
                  appearance="secondary-grayscale"
                  (click)="run(schedule)"
                >
                  {{ t('schedule.run') }}
                </button>
              </croft-row-buttons>
            </li>
          }
        </ul>
      </croft-card>
    }
    <croft-mail-card />
  `,
  styleUrl: '../../ui/entries.less',
})
export default class SchedulesTab {
  readonly #api = inject(Api)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly tBackups = tBackups
  protected readonly icons = KIND_ICONS
  protected readonly backups = inject(Backups)
  protected readonly launcher = inject(Launcher)

  protected linesOf(schedule: NamedSchedule): string[] {
    const { kind, targetId, packageIds, cron, timeZone, retention, nextRun } = schedule
    const titles = packageIds?.map((id) => this.backups.titleOf(id))
    return [
      joined([
        tJob(`job.${kind}`, { target: targetId }),
        titles ? formatList(titles) : tBackups('backups.all-services'),
      ]),
      `${describeTiming(cron)} (${timeZone})`,
      ...(kind === 'backup' ? [describeRetention(retention)] : []),
      t('schedule.next', { time: formatDateTime(nextRun) }),
    ]
  }

  protected hasFailed({ name }: NamedSchedule): boolean {
    return this.backups.jobs().find(({ schedule }) => schedule === name)?.status === 'failed'
  }

  protected async run({ name }: NamedSchedule): Promise<void> {
    await this.#feedback.attempt(async () => {
      this.backups.watch(await this.#api.call('backup.schedule.run', { name }))
      scrollTo({ top: 0 })
    })
  }

  protected async remove({ name }: NamedSchedule): Promise<void> {
    const question = {
      title: tBackups('backups.remove-question', { name }),
      text: t('schedule.remove-effect'),
      yes: tBackups('backups.remove'),
      destructive: true,
    }
    if (!(await this.#feedback.confirm(question))) return
    await this.#feedback.attempt(() => this.#api.call('backup.schedule.remove', { name }))
  }
}
