import { Component } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiLink } from '@taiga-ui/core'
import { t } from './messages.ts'

@Component({
  selector: 'croft-back-link',
  imports: [RouterLink, TuiLink],
  template: `
    <a tuiLink iconStart="@tui.arrow-left" routerLink="/marketplace">{{ t('market.heading') }}</a>
  `,
  styles: `
    a {
      font-weight: 600;
      text-decoration: none;
    }
  `,
})
export class BackLink {
  protected readonly t = t
}
