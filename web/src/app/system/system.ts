import { Component } from '@angular/core'
import { RouterOutlet } from '@angular/router'
import { PageHeader } from '../ui/page-header.ts'
import { Tabs, type Tab } from '../ui/tabs.ts'
import { t } from './frame-messages.ts'

const TABS: Tab[] = [
  { path: '.', label: () => t('system.overview') },
  { path: 'general', label: () => t('system.general') },
  { path: 'network', label: () => t('system.network') },
  { path: 'security', label: () => t('system.security') },
  { path: 'mail', label: () => t('system.mail') },
  { path: 'diagnostics', label: () => t('system.diagnostics') },
  { path: 'logs', label: () => t('system.logs') },
]

@Component({
  selector: 'croft-system',
  imports: [PageHeader, RouterOutlet, Tabs],
  host: { class: 'stack' },
  template: `
    <div>
      <croft-page-header [heading]="t('system.heading')" />
      <croft-tabs [label]="t('system.heading')" [tabs]="tabs" />
    </div>
    <div><router-outlet /></div>
  `,
})
export class System {
  protected readonly t = t
  protected readonly tabs = TABS
}
