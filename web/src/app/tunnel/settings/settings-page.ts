import { Component, inject } from '@angular/core'
import type { Locale } from '#src/core/i18n/locale'
import { LanguageChoice } from '../../system/general/language-choice.ts'
import { t as tGeneral } from '../../system/general/messages.ts'
import { ThemeCard } from '../../system/general/theme-card.ts'
import { PasswordCard } from '../../system/security/password-card.ts'
import { TwoFactor } from '../../system/security/two-factor.ts'
import { Card } from '../../ui/card.ts'
import { PageHeader } from '../../ui/page-header.ts'
import { TUNNEL_API } from '../api.ts'
import { t as tTunnel } from '../messages.ts'
import { EndpointCard } from './endpoint-card.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-settings-page',
  imports: [Card, EndpointCard, LanguageChoice, PageHeader, PasswordCard, ThemeCard, TwoFactor],
  host: { class: 'stack' },
  template: `
    <croft-page-header [heading]="tTunnel('tunnel.settings')" />
    <croft-endpoint-card />
    <croft-password-card [description]="t('settings.password-about')" />
    <croft-two-factor />
    <croft-card
      [heading]="tGeneral('general.language')"
      [description]="t('settings.language-about')"
    >
      <croft-language-choice [save]="saveLanguage" />
    </croft-card>
    <croft-theme-card />
  `,
})
export class SettingsPage {
  readonly #api = inject(TUNNEL_API)

  protected readonly t = t
  protected readonly tTunnel = tTunnel
  protected readonly tGeneral = tGeneral

  protected readonly saveLanguage = (language: Locale | null): Promise<unknown> =>
    this.#api.call('tunnel.set-language', { language })
}
