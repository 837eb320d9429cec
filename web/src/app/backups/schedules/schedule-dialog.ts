import { Component, computed, inject, signal } from '@angular/core'
import { CroftError } from '#src/core/error'
import type { Retention, Schedule } from '#src/server/backup/schedules/schedule'
import { Api } from '../../api/api.ts'
import { Check } from '../../ui/check.ts'
import { Choice } from '../../ui/choice.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { TextField } from '../../ui/text-field.ts'
import { Backups } from '../backups.ts'
import { t as tBackups } from '../messages.ts'
import { packageIdsOf, ServicePicker } from '../service-picker.ts'
import { TargetSelect } from '../target-select.ts'
import { nameOf } from '../typed.ts'
import { t } from './messages.ts'
import { retentionOf, RULES, typedRetention, USUAL_RETENTION } from './retention.ts'
import { TimingFields } from './timing-fields.ts'
import { cronOf, timingOf } from './timing.ts'

export type NamedSchedule = Schedule & { name: string }

@Component({
  selector: 'croft-schedule-dialog',
  imports: [Check, Choice, DialogForm, ServicePicker, TargetSelect, TextField, TimingFields],
  template: `
    <croft-dialog-form [yes]="tBackups('backups.save')" [work]="save">
      @if (!data.schedule) {
        <croft-text-field
          required
          example="nightly"
          [label]="tBackups('backups.name')"
          [hint]="tBackups('backups.name-hint')"
          [(value)]="name"
        />
      }
      <croft-choice
        group="kind"
        [label]="t('schedule.kind')"
        [options]="kinds()"
        [(value)]="kind"
      />
      <croft-target-select [(value)]="targetId" />
      <croft-timing-fields [(timing)]="timing" [(timeZone)]="timeZone" />
      <croft-service-picker [(value)]="packageIds" />
      @if (kind() === 'backup') {
        <croft-check [label]="t('retention.prunes')" [(value)]="prunes" />
        @if (prunes()) {
          <div class="grid rules">
            @for (rule of rules; track rule) {
              <croft-text-field
                inputMode="numeric"
                [label]="ruleLabel(rule)"
                [value]="retention()[rule]"
                (valueChange)="keep(rule, $event)"
              />
            }
          </div>
          <p class="muted">{{ t('retention.about') }}</p>
        }
      }
    </croft-dialog-form>
  `,
  styles: `
    croft-choice.grid {
      --column: 40%;
    }
    .rules {
      --column: 6.5rem;
    }
  `,
})
export class ScheduleDialog {
  readonly #api = inject(Api)
  readonly #backups = inject(Backups)

  readonly data = dialogData<{ schedule: NamedSchedule | undefined }>()

  readonly #first = this.data.schedule ?? {
    ...{ name: '', kind: 'backup' as const, targetId: this.#backups.usualTarget() },
    ...{ cron: '0 3 * * *', timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone },
    ...{ packageIds: null, retention: USUAL_RETENTION },
  }

  protected readonly t = t
  protected readonly tBackups = tBackups
  protected readonly rules = RULES
  protected readonly kinds = computed(() =>
    (['backup', 'verify'] as const).map((value) => ({
      value,
      label: tBackups(`backups.start-${value}`),
    })),
  )
  protected readonly name = signal(this.#first.name)
  protected readonly kind = signal(this.#first.kind)
  protected readonly targetId = signal(this.#first.targetId)
  protected readonly packageIds = signal(this.#first.packageIds)
  protected readonly timing = signal(timingOf(this.#first.cron))
  protected readonly timeZone = signal(this.#first.timeZone)
  protected readonly prunes = signal(this.#first.retention !== null)
  protected readonly retention = signal(typedRetention(this.#first.retention ?? USUAL_RETENTION))

  protected readonly save = async (): Promise<void> => {
    const name = nameOf(this.name())
    // The server would replace the other without a word.
    if (!this.data.schedule && this.#backups.schedules().some((it) => it.name === name)) {
      throw new CroftError('InvalidRequest', t('schedule.name-taken', { name }))
    }
    const prunes = this.kind() === 'backup' && this.prunes()
    await this.#api.call('backup.schedule.set', {
      ...{ name, kind: this.kind(), targetId: this.targetId() },
      ...{ cron: cronOf(this.timing()), timeZone: this.timeZone() },
      packageIds: packageIdsOf(this.packageIds()),
      retention: prunes ? retentionOf(this.retention()) : undefined,
    })
  }

  protected ruleLabel(rule: keyof Retention): string {
    return t(`retention.${rule}`)
  }

  protected keep(rule: keyof Retention, count: string): void {
    this.retention.update((retention) => ({ ...retention, [rule]: count }))
  }
}
