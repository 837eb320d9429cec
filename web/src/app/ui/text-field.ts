import { booleanAttribute, Component, input, model } from '@angular/core'
import { tuiGenerateId } from '@taiga-ui/cdk'
import { TuiInput } from '@taiga-ui/core'

/** A line of text with its label, and below it a hint or what is wrong. */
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
        [invalid]="error() !== null"
        [attr.aria-invalid]="error() !== null"
        [attr.aria-describedby]="error() || hint() ? noteId : null"
        [value]="value()"
        (input)="value.set(field.value)"
      />
    </tui-textfield>
    @if (error()) {
      <p class="muted error" role="alert" [id]="noteId">{{ error() }}</p>
    } @else if (hint()) {
      <p class="muted lines" [id]="noteId">{{ hint() }}</p>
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
export class TextField {
  readonly label = input.required<string>()
  readonly hint = input('')
  readonly error = input<string | null>(null)
  readonly example = input('')
  readonly required = input(false, { transform: booleanAttribute })
  readonly maxLength = input<number | null>(null)
  readonly inputMode = input<'text' | 'numeric' | 'decimal' | 'email' | 'url'>('text')
  readonly autocomplete = input('off')
  readonly value = model('')

  protected readonly id = tuiGenerateId()
  protected readonly noteId = `${this.id}-note`
}
