import { Component, input, signal } from '@angular/core'
import { TuiButton, TuiInput } from '@taiga-ui/core'
import { getRandomString } from '#src/core/forms/random'
import type { FieldOf, RandomString } from '#src/core/forms/spec'
import { CopyButton } from '../../ui/copy-button.ts'
import { Control } from './control.ts'
import { FieldFrame } from './field-frame.ts'
import { TypedField } from './typed-field.ts'

@Component({
  selector: 'croft-text-field',
  imports: [Control, CopyButton, FieldFrame, TuiButton, TuiInput],
  template: `
    @let field = node().field;
    @let name = label() || field.name;
    <croft-field-frame [node]="node()" [label]="label()">
      <div class="line">
        <tui-textfield class="grow" tuiTextfieldSize="m" [invalid]="invalid()">
          <!-- Only "new-password" keeps a browser from filling in the server's own password. -->
          <input
            #control
            tuiInput
            autocapitalize="off"
            spellcheck="false"
            [id]="node().id"
            [class.secret]="field.masked || field.generate"
            [croftControl]="node()"
            [type]="field.masked && !revealed() ? 'password' : 'text'"
            [attr.autocomplete]="field.masked ? 'new-password' : 'off'"
            [attr.inputmode]="field.inputmode"
            [placeholder]="field.placeholder ?? ''"
            [readonly]="node().locked"
            [value]="text()"
            (input)="enter(control.value)"
          />
        </tui-textfield>
        @if (field.masked) {
          @let toggle = t(revealed() ? 'form.conceal' : 'form.reveal', { name });
          <button
            tuiIconButton
            type="button"
            size="s"
            appearance="flat-grayscale"
            [iconStart]="revealed() ? '@tui.eye-off' : '@tui.eye'"
            [title]="toggle"
            (click)="revealed.set(!revealed())"
          >
            {{ toggle }}
          </button>
        }
        @if (field.generate && !node().locked) {
          <button
            tuiIconButton
            type="button"
            size="s"
            appearance="flat-grayscale"
            iconStart="@tui.refresh-cw"
            [title]="t('form.generate', { name })"
            (click)="generate(field.generate)"
          >
            {{ t('form.generate', { name }) }}
          </button>
        }
        @if (field.masked || field.generate) {
          <croft-copy-button [value]="text()" />
        }
      </div>
    </croft-field-frame>
  `,
  styles: `
    .line {
      display: flex;
      align-items: center;
    }
    .secret {
      font-family: var(--croft-mono);
    }
    tui-textfield:not(:last-child) {
      margin-inline-end: 0.25rem;
    }
  `,
})
export class TextField extends TypedField<FieldOf<'text'>> {
  /** For an entry of a list, which has no name of its own. */
  readonly label = input('')

  protected readonly revealed = signal(false)

  protected generate(secret: RandomString): void {
    this.enter(getRandomString(secret))
  }
}
