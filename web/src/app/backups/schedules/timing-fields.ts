import { Component, computed, model } from '@angular/core'
import { Select } from '../../ui/select.ts'
import { TextField } from '../../ui/text-field.ts'
import { t } from './messages.ts'
import { RHYTHMS, weekdayName, type Timing } from './timing.ts'

@Component({
  selector: 'croft-timing-fields',
  imports: [Select, TextField],
  host: { class: 'grid' },
  template: `
    @let it = timing();
    <croft-select
      [label]="t('schedule.rhythm')"
      [options]="rhythms()"
      [value]="it.rhythm"
      (valueChange)="edit({ rhythm: $event })"
    />
    @if (it.rhythm === 'weekly') {
      <croft-select
        [label]="t('schedule.weekday')"
        [options]="weekdays()"
        [value]="it.weekday"
        (valueChange)="edit({ weekday: $event })"
      />
    }
    @if (it.rhythm === 'cron') {
      <croft-text-field
        [label]="t('schedule.expression')"
        [hint]="t('schedule.expression-hint')"
        [value]="it.cron"
        (valueChange)="edit({ cron: $event })"
      />
    } @else if (it.rhythm !== 'hourly') {
      <croft-text-field
        example="03:00"
        [label]="t('schedule.time')"
        [value]="it.time"
        (valueChange)="edit({ time: $event })"
      />
    }
    <croft-select [label]="t('schedule.zone')" [options]="zones()" [(value)]="timeZone" />
  `,
  styles: `
    :host {
      --column: max(13rem, 40%);
    }
  `,
})
export class TimingFields {
  readonly timing = model.required<Timing>()
  readonly timeZone = model.required<string>()

  protected readonly t = t
  protected readonly rhythms = computed(() =>
    RHYTHMS.map((value) => ({ value, label: t(`schedule.${value}`) })),
  )
  protected readonly weekdays = computed(() =>
    [1, 2, 3, 4, 5, 6, 0].map((value) => ({ value, label: weekdayName(value) })),
  )
  /** A browser lists only one name for each zone, and the schedule may have another. */
  protected readonly zones = computed(() =>
    [...new Set([...Intl.supportedValuesOf('timeZone'), 'UTC', this.timeZone()])]
      .toSorted()
      .map((value) => ({ value, label: value.replaceAll('_', ' ') })),
  )

  protected edit(change: Partial<Timing>): void {
    this.timing.update((timing) => ({ ...timing, ...change }))
  }
}
