import { Component } from '@angular/core'
import { Trust } from '../../trust/trust.ts'
import { Card } from '../../ui/card.ts'
import { About } from './about.ts'
import { LanguageCard } from './language-card.ts'
import { t } from './messages.ts'
import { NameCard } from './name-card.ts'
import { ThemeCard } from './theme-card.ts'

@Component({
  selector: 'croft-general',
  imports: [About, Card, LanguageCard, NameCard, ThemeCard, Trust],
  host: { class: 'stack' },
  template: `
    <croft-name-card />
    <croft-language-card />
    <croft-theme-card />
    <croft-card [heading]="t('general.certificate')" [description]="t('general.certificate-about')">
      <croft-trust />
    </croft-card>
    <croft-about />
  `,
})
export default class General {
  protected readonly t = t
}
