import { Component, computed, inject, model } from '@angular/core'
import { Select } from '../ui/select.ts'
import { Backups } from './backups.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-target-select',
  imports: [Select],
  template: `<croft-select
    [label]="t('backups.target')"
    [options]="options()"
    [(value)]="value"
  />`,
})
export class TargetSelect {
  readonly #targets = inject(Backups).targets

  readonly value = model.required<string>()

  protected readonly t = t
  protected readonly options = computed(() =>
    this.#targets().map(({ name }) => ({ value: name, label: name })),
  )
}
