import { Component, input, model } from '@angular/core'
import { FormsModule } from '@angular/forms'
import { TuiCheckbox } from '@taiga-ui/core'

/** A checkbox with its label. */
@Component({
  selector: 'croft-check',
  imports: [FormsModule, TuiCheckbox],
  template: `
    <label>
      <input tuiCheckbox type="checkbox" size="s" [(ngModel)]="value" />
      <span class="grow">{{ label() }}</span>
    </label>
  `,
  styles: `
    label {
      display: flex;
      gap: 0.625rem;
      padding-block: 0.125rem;
      font: var(--tui-typography-body-s);
    }
    input {
      margin-block-start: 0.125rem;
    }
  `,
})
export class Check {
  readonly label = input.required<string>()
  readonly value = model.required<boolean>()
}
