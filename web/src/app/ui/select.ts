import { Component, computed, input, model } from '@angular/core'
import { FormsModule } from '@angular/forms'
import { tuiGenerateId } from '@taiga-ui/cdk'
import { TuiChevron, TuiSelect } from '@taiga-ui/kit'
import type { Option } from './choice.ts'

/** One of many options, in the device's own picker. */
@Component({
  selector: 'croft-select',
  imports: [FormsModule, TuiChevron, TuiSelect],
  template: `
    <tui-textfield tuiChevron [stringify]="labelOf">
      <label tuiLabel [for]="id">{{ label() }}</label>
      <select
        tuiSelect
        [id]="id"
        [attr.aria-label]="label()"
        [items]="options()"
        [ngModel]="chosen()"
        (ngModelChange)="choose($event)"
      ></select>
    </tui-textfield>
  `,
})
export class Select<Value> {
  readonly label = input.required<string>()
  readonly options = input.required<readonly Option<Value>[]>()
  readonly value = model.required<Value>()

  protected readonly id = tuiGenerateId()
  protected readonly labelOf = ({ label }: Option<Value>): string => label
  protected readonly chosen = computed(
    () => this.options().find(({ value }) => value === this.value()) ?? null,
  )

  protected choose(option: Option<Value> | null): void {
    if (option) this.value.set(option.value)
  }
}
