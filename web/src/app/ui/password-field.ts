import { Component, input, model, signal } from '@angular/core'
import { tuiGenerateId } from '@taiga-ui/cdk'
import { TuiButton, TuiInput } from '@taiga-ui/core'
import { t } from './messages.ts'

/** A password that can be shown, by keyboard too. */
@Component({
  selector: 'croft-password-field',
  imports: [TuiButton, TuiInput],
  template: `
    <tui-textfield>
      <label tuiLabel [for]="id">{{ label() }}</label>
      <input
        #field
        tuiInput
        [id]="id"
        autocapitalize="off"
        spellcheck="false"
        [type]="shown() ? 'text' : 'password'"
        [attr.autocomplete]="autocomplete()"
        [value]="value()"
        (input)="value.set(field.value)"
      />
      <button
        tuiIconButton
        type="button"
        size="xs"
        appearance="icon"
        [iconStart]="shown() ? '@tui.eye-off' : '@tui.eye'"
        (click)="shown.set(!shown())"
      >
        {{ shown() ? t('ui.hide') : t('ui.show') }}
      </button>
    </tui-textfield>
  `,
})
export class PasswordField {
  readonly label = input.required<string>()
  readonly autocomplete = input<'current-password' | 'new-password' | 'off'>('current-password')
  readonly value = model('')

  protected readonly t = t
  protected readonly id = tuiGenerateId()
  protected readonly shown = signal(false)
}
