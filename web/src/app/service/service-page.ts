import { Component, computed, inject } from '@angular/core'
import { RouterOutlet } from '@angular/router'
import { Packages } from '../packages/packages.ts'
import { PageHeader } from '../ui/page-header.ts'
import { Tabs, type Tab } from '../ui/tabs.ts'
import { CurrentService } from './current-service.ts'
import { t } from './messages.ts'

const TABS: Tab[] = [
  { path: '.', label: () => t('service.overview') },
  { path: 'instructions', label: () => t('service.instructions') },
  { path: 'actions', label: () => t('service.actions') },
  { path: 'logs', label: () => t('service.logs') },
  { path: 'resources', label: () => t('service.resources') },
  { path: 'terminal', label: () => t('service.terminal') },
]

@Component({
  selector: 'croft-service-page',
  imports: [PageHeader, RouterOutlet, Tabs],
  providers: [CurrentService],
  host: { class: 'stack' },
  template: `
    <!-- Tracked by id, so that going from one service to another starts each tab afresh. -->
    @for (service of found(); track service.id) {
      <croft-page-header [heading]="service.manifest.title" />
      <croft-tabs [label]="t('service.sections')" [tabs]="tabs" />
      <div><router-outlet /></div>
    }
  `,
})
export class ServicePage {
  readonly #packages = inject(Packages)
  readonly #id = inject(CurrentService).id

  protected readonly t = t
  protected readonly tabs = TABS
  protected readonly found = computed(() =>
    this.#packages.all().filter(({ id }) => id === this.#id()),
  )
}
