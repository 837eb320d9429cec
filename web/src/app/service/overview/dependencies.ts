import { Component, computed, inject } from '@angular/core'
import { Router, RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { Actions } from '../../actions/actions.ts'
import { localized } from '../../i18n/format.ts'
import { Controls } from '../../packages/controls.ts'
import { PackageIcon } from '../../packages/package-icon.ts'
import { Packages } from '../../packages/packages.ts'
import { Card } from '../../ui/card.ts'
import { CurrentService } from '../current-service.ts'
import { needOf, type Need } from './dependency-need.ts'
import { t } from './messages.ts'

interface Fix {
  label: string
  apply: () => Promise<unknown>
}

/** What the service needs of others, each unmet need with the button that meets it. */
@Component({
  selector: 'croft-dependencies',
  imports: [Card, PackageIcon, RouterLink, TuiButton],
  host: { '[hidden]': 'rows().length === 0' },
  template: `
    <croft-card [heading]="t('dependencies.heading')">
      <ul class="rows">
        @for (row of rows(); track row.id) {
          <li class="row">
            <croft-package-icon [icon]="row.icon" />
            <div class="grow">
              <h3>
                <a [routerLink]="row.page">{{ row.title }}</a>
              </h3>
              <p class="muted" [class.unmet]="row.fix">{{ row.text }}</p>
            </div>
            @if (row.fix; as fix) {
              <button tuiButton type="button" size="s" (click)="fix.apply()">
                {{ fix.label }}
              </button>
            }
          </li>
        }
      </ul>
    </croft-card>
  `,
  styles: `
    li {
      --size: 2.5rem;
      --least: 7rem;
    }
    a {
      color: inherit;
    }
    a:not(:hover) {
      text-decoration: none;
    }
    .unmet {
      color: var(--croft-text-warning);
    }
  `,
})
export class Dependencies {
  readonly #service = inject(CurrentService).package
  readonly #packages = inject(Packages)
  readonly #controls = inject(Controls)
  readonly #actions = inject(Actions)
  readonly #router = inject(Router)

  protected readonly t = t
  protected readonly rows = computed(() =>
    Object.entries(this.#service().currentDependencies).map(([id, requirement]) => {
      const dependency = this.#packages.find(id)
      const need = needOf(this.#service(), requirement, dependency)
      return {
        id,
        title: dependency?.manifest.title ?? (localized(requirement.title) || id),
        icon: dependency?.icon ?? requirement.icon,
        page: [dependency ? '/services' : '/marketplace', id],
        text:
          need.kind === 'version' ? t('dependency.version', need) : t(`dependency.${need.kind}`),
        fix: this.#fixFor(id, need),
      }
    }),
  )

  #fixFor(id: string, need: Need): Fix | null {
    const goTo = (section: string) => () => this.#router.navigate([section, id])
    const view = { label: t('dependency.view'), apply: goTo('/services') }
    switch (need.kind) {
      case 'met':
        return null
      case 'absent':
        return { label: t('dependency.install'), apply: goTo('/marketplace') }
      case 'version':
        return { label: t('dependency.update'), apply: goTo('/marketplace') }
      case 'task': {
        const request = { packageId: id, actionId: need.task.actionId, task: need.task }
        return { label: t('dependency.configure'), apply: () => this.#actions.run(request) }
      }
      case 'stopped':
        // Its own page shows the task that keeps it from starting.
        if (this.#packages.find(id)?.condition === 'blocked') return view
        return { label: t('dependency.start'), apply: () => this.#controls.request('start', id) }
      case 'busy':
      case 'unhealthy':
        return view
    }
  }
}
