import { Component, computed, inject } from '@angular/core'
import { RouterLink, RouterOutlet } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { Controls } from '../packages/controls.ts'
import { Packages } from '../packages/packages.ts'
import { Card } from '../ui/card.ts'
import { Empty } from '../ui/empty.ts'
import { PageHeader } from '../ui/page-header.ts'
import { Phases } from '../ui/phases.ts'
import { Tabs, type Tab } from '../ui/tabs.ts'
import { CurrentService } from './current-service.ts'
import { t } from './messages.ts'
import { ServiceHeader } from './service-header.ts'

const TABS: Tab[] = [
  { path: '.', label: () => t('service.overview') },
  { path: 'instructions', label: () => t('service.instructions') },
  { path: 'actions', label: () => t('service.actions') },
  { path: 'network', label: () => t('service.network') },
  { path: 'logs', label: () => t('service.logs') },
  { path: 'resources', label: () => t('service.resources') },
  { path: 'terminal', label: () => t('service.terminal') },
]

@Component({
  selector: 'croft-service-page',
  imports: [
    Card,
    Empty,
    PageHeader,
    Phases,
    RouterLink,
    RouterOutlet,
    ServiceHeader,
    Tabs,
    TuiButton,
  ],
  providers: [CurrentService],
  host: { class: 'stack' },
  template: `
    <!-- Tracked by id, so that going from one service to another starts each tab afresh. -->
    @for (service of found(); track service.id) {
      <croft-service-header [service]="service" />
      @if (service.progress; as progress) {
        <croft-card [heading]="t('service.progress')">
          <button
            aside
            tuiButton
            type="button"
            size="s"
            appearance="secondary-destructive"
            (click)="controls.request('cancel-install', service.id)"
          >
            {{ t('service.cancel') }}
          </button>
          <croft-phases [progress]="progress" />
        </croft-card>
      }
      @if (service.condition !== 'installing' && service.condition !== 'restoring') {
        <croft-tabs [label]="t('service.sections')" [tabs]="tabs" />
        <div><router-outlet /></div>
      }
    } @empty {
      <croft-page-header [heading]="id()" />
      <croft-empty
        class="card"
        icon="@tui.package-open"
        [heading]="t('service.absent')"
        [description]="t('service.absent-text')"
      >
        <a tuiButton size="m" routerLink="/">{{ t('service.back') }}</a>
      </croft-empty>
    }
  `,
})
export class ServicePage {
  readonly #packages = inject(Packages)

  protected readonly t = t
  protected readonly tabs = TABS
  protected readonly controls = inject(Controls)
  protected readonly id = inject(CurrentService).id
  protected readonly found = computed(() =>
    this.#packages.all().filter(({ id }) => id === this.id()),
  )
}
