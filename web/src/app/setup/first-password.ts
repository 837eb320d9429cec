import { Component, input } from '@angular/core'
import { PasswordField } from '../ui/password-field.ts'
import { MIN_PASSWORD_LENGTH, type Credentials } from './credentials.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-first-password',
  imports: [PasswordField],
  host: { class: 'stack' },
  template: `
    <croft-password-field
      autocomplete="new-password"
      [label]="t('setup.password')"
      [(value)]="of().password"
    />
    <croft-password-field
      autocomplete="new-password"
      [label]="t('setup.repeat')"
      [(value)]="of().repeated"
    />
    <p class="muted">{{ t('setup.password-hint', { length }) }}</p>
  `,
  styles: `
    p {
      margin-block-start: -0.5rem;
    }
  `,
})
export class FirstPassword {
  readonly of = input.required<Credentials>()

  protected readonly t = t
  protected readonly length = MIN_PASSWORD_LENGTH
}
