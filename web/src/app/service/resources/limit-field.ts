import { Component, input, model } from '@angular/core'
import { tuiGenerateId } from '@taiga-ui/cdk'
import { TuiInput } from '@taiga-ui/core'
import { t } from './messages.ts'

/** A number or nothing, as text: a field of the type `number` reports a typo as empty. */
@Component({
  selector: 'croft-limit-field',
  imports: [TuiInput],
  template: `
    <tui-textfield>
      <label tuiLabel [for]="id">{{ label() }}</label>
      <input
        #field
        tuiInput
        inputmode="decimal"
        autocomplete="off"
        [id]="id"
        [placeholder]="t('resources.no-limit')"
        [invalid]="error() !== null"
        [attr.aria-invalid]="error() !== null"
        [attr.aria-describedby]="noteId"
        [value]="text()"
        (input)="text.set(field.value)"
      />
    </tui-textfield>
    @if (error()) {
      <p class="muted error" role="alert" [id]="noteId">{{ error() }}</p>
    } @else {
      <p class="muted" [id]="noteId">{{ hint() }}</p>
    }
  `,
  styles: `
    p {
      margin-block-start: 0.375rem;
    }
    .error {
      color: var(--tui-text-negative);
    }
  `,
})
export class LimitField {
  readonly label = input.required<string>()
  readonly hint = input.required<string>()
  readonly error = input.required<string | null>()
  readonly text = model.required<string>()

  protected readonly t = t
  protected readonly id = tuiGenerateId()
  protected readonly noteId = `${this.id}-note`
}
