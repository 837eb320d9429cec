import { Component } from '@angular/core'
import { TuiTextarea } from '@taiga-ui/kit'
import type { FieldOf } from '#src/core/forms/spec'
import { Control } from './control.ts'
import { FieldFrame } from './field-frame.ts'
import { TypedField } from './typed-field.ts'

const MAX_ROWS = 30

@Component({
  selector: 'croft-textarea-field',
  imports: [Control, FieldFrame, TuiTextarea],
  template: `
    @let field = node().field;
    <croft-field-frame [node]="node()">
      <tui-textfield tuiTextfieldSize="m" [invalid]="invalid()">
        <textarea
          #control
          tuiTextarea
          spellcheck="false"
          [id]="node().id"
          [croftControl]="node()"
          [min]="rows(field.minRows)"
          [max]="rows(field.maxRows)"
          [placeholder]="field.placeholder ?? ''"
          [readonly]="node().locked"
          [value]="text()"
          (input)="enter(control.value)"
        ></textarea>
      </tui-textfield>
    </croft-field-frame>
  `,
})
export class TextareaField extends TypedField<FieldOf<'textarea'>> {
  protected rows(wanted: number): number {
    return Math.min(Math.max(wanted, 1), MAX_ROWS)
  }
}
