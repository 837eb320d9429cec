import { Component } from '@angular/core'
import { t } from './messages.ts'
import { SignIn } from './sign-in.ts'

@Component({
  selector: 'croft-login',
  imports: [SignIn],
  template: `
    <croft-sign-in
      command="sudo croft reset-password"
      [description]="t('login.description')"
      [remedy]="t('login.forgot-how')"
    />
  `,
})
export default class Login {
  protected readonly t = t
}
