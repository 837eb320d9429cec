import { Component, input, model } from '@angular/core'
import { tuiGenerateId } from '@taiga-ui/cdk'
import { TuiTextarea } from '@taiga-ui/kit'

/** The text of a file, to paste. No spell checker sees it, since it may hold a key. */
@Component({
  selector: 'croft-code-field',
  imports: [TuiTextarea],
  template: `
    <tui-textfield>
      <label tuiLabel [for]="id">{{ label() }}</label>
      <textarea
        #field
        tuiTextarea
        autocapitalize="off"
        autocomplete="off"
        spellcheck="false"
        [id]="id"
        [min]="4"
        [max]="10"
        [value]="value()"
        (input)="value.set(field.value)"
      ></textarea>
    </tui-textfield>
  `,
})
export class CodeField {
  readonly label = input.required<string>()
  readonly value = model('')

  protected readonly id = tuiGenerateId()
}
