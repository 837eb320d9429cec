import { Component } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { Empty } from '../ui/empty.ts'
import { PageHeader } from '../ui/page-header.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-not-found',
  imports: [Empty, PageHeader, RouterLink, TuiButton],
  host: { class: 'stack' },
  template: `
    <croft-page-header [heading]="t('shell.not-found')" />
    <croft-empty class="card" icon="@tui.compass" [heading]="t('shell.nothing-here')">
      <a tuiButton size="m" routerLink="/">{{ t('shell.go-home') }}</a>
    </croft-empty>
  `,
})
export default class NotFound {
  protected readonly t = t
}
