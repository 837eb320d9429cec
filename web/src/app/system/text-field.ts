import { booleanAttribute, Component, input, model } from '@angular/core'
import { tuiGenerateId } from '@taiga-ui/cdk'
import { TuiInput } from '@taiga-ui/core'

/** A line of a settings form. */
@Component({
  selector: 'croft-text-field',
  imports: [TuiInput],
  template: `
    <tui-textfield>
      <label tuiLabel [for]="id">{{ label() }}</label>
      <input
        #field
        tuiInput
        [id]="id"
        autocapitalize="off"
        spellcheck="false"
        [attr.autocomplete]="autocomplete()"
        [attr.inputmode]="inputMode()"
        [attr.maxlength]="maxLength()"
        [placeholder]="example()"
        [attr.aria-required]="required()"
        [value]="value()"
        (input)="value.set(field.value)"
      />
    </tui-textfield>
  `,
})
export class TextField {
  readonly label = input.required<string>()
  readonly example = input('')
  readonly required = input(false, { transform: booleanAttribute })
  readonly maxLength = input<number | null>(null)
  readonly inputMode = input<'text' | 'numeric' | 'email' | 'url'>('text')
  readonly autocomplete = input('off')
  readonly value = model('')

  protected readonly id = tuiGenerateId()
}
