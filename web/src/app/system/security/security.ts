import { Component } from '@angular/core'
import { Devices } from './devices.ts'
import { t } from './messages.ts'
import { PasswordCard } from './password-card.ts'
import { TwoFactor } from './two-factor.ts'

@Component({
  selector: 'croft-security',
  imports: [Devices, PasswordCard, TwoFactor],
  host: { class: 'stack' },
  template: `
    <croft-password-card
      [description]="t('security.password-about')"
      (othersSignedOut)="devices.reload()"
    />
    <croft-two-factor (othersSignedOut)="devices.reload()" />
    <croft-devices #devices />
  `,
})
export default class Security {
  protected readonly t = t
}
