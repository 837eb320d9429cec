import { Component, input, model } from '@angular/core'
import { FormsModule } from '@angular/forms'
import { TuiIcon, TuiRadio } from '@taiga-ui/core'
import { TuiBlock } from '@taiga-ui/kit'

export interface Option<Value> {
  value: Value
  label: string
  icon?: string
  /** The language of the label, where that is not the page's. */
  lang?: string
}

/** One of a few options, all of them in view. */
@Component({
  selector: 'croft-choice',
  imports: [FormsModule, TuiBlock, TuiIcon, TuiRadio],
  host: { class: 'grid', role: 'radiogroup', '[attr.aria-label]': 'label()' },
  template: `
    @for (option of options(); track option.value) {
      <label tuiBlock="m" [attr.lang]="option.lang">
        <input
          tuiRadio
          type="radio"
          size="s"
          [name]="group()"
          [value]="option.value"
          [(ngModel)]="value"
        />
        <span class="grow">{{ option.label }}</span>
        @if (option.icon) {
          <tui-icon [icon]="option.icon" />
        }
      </label>
    }
  `,
  styles: `
    :host {
      --column: 8.75rem;
      gap: 0.5rem;
    }
    label {
      align-items: center;
    }
    input {
      --tui-border-normal: var(--tui-text-tertiary);
    }
    tui-icon {
      font-size: 1rem;
      color: var(--tui-text-secondary);
    }
  `,
})
export class Choice<Value> {
  readonly label = input.required<string>()
  /** Sets it apart from the page's other choices. */
  readonly group = input.required<string>()
  readonly options = input.required<readonly Option<Value>[]>()
  readonly value = model.required<Value>()
}
