import { Component } from '@angular/core'
import { SignIn } from '../login/sign-in.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-tunnel-login',
  imports: [SignIn],
  template: `
    <croft-sign-in
      command="sudo croft tunnel reset-password"
      [description]="t('tunnel.enter-password')"
      [remedy]="t('tunnel.forgot-how')"
    />
  `,
})
export class TunnelLogin {
  protected readonly t = t
}
