import { Component, computed, inject } from '@angular/core'
import { RouterLink } from '@angular/router'
import { formatDateTime } from '../../i18n/format.ts'
import { PackageIcon } from '../../packages/package-icon.ts'
import { Packages } from '../../packages/packages.ts'
import { Card } from '../../ui/card.ts'
import { Problem } from '../../ui/problem.ts'
import { Backups } from '../backups.ts'
import { t as tBackups } from '../messages.ts'
import { FirstSteps } from './first-steps.ts'
import { t } from './messages.ts'
import { StandingView } from './standing-view.ts'

@Component({
  selector: 'croft-backups-overview',
  imports: [Card, FirstSteps, PackageIcon, Problem, RouterLink, StandingView],
  host: { class: 'stack' },
  template: `
    @for (text of damage(); track text) {
      <croft-problem [error]="text" />
    }
    <croft-first-steps />
    @if (services().length > 0) {
      <croft-card [heading]="tBackups('backups.services')" [description]="outlook()">
        <ul class="rows">
          @for (service of services(); track service.id) {
            <li>
              <div class="name">
                <croft-package-icon [icon]="service.icon" />
                <h3 class="grow">
                  <a [routerLink]="['/services', service.id]">{{ service.manifest.title }}</a>
                </h3>
              </div>
              <croft-standing kind="backup" [service]="service" />
              <croft-standing kind="verify" [service]="service" />
            </li>
          }
        </ul>
        <p class="muted">{{ t('standing.about') }}</p>
      </croft-card>
    }
  `,
  styles: `
    li {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      gap: 0.5rem 1.5rem;
    }
    .name {
      --size: 2rem;
      display: flex;
      align-items: center;
      gap: 0.75rem;
    }
    a {
      color: inherit;
      text-decoration: none;
    }
    a:hover {
      text-decoration: underline;
    }
    @media (width >= 44rem) {
      li {
        --justify: start;
        grid-template-columns: minmax(0, 2fr) repeat(2, minmax(0, 3fr));
        align-items: start;
      }
      croft-standing {
        margin-block-start: 0.25rem;
      }
    }
  `,
})
export default class Overview {
  readonly #backups = inject(Backups)

  protected readonly t = t
  protected readonly tBackups = tBackups
  protected readonly services = inject(Packages).all

  protected readonly damage = computed(() =>
    this.#backups
      .targets()
      .flatMap(({ name, lastCheck }) =>
        lastCheck?.error ? [t('standing.damage', { name, cause: lastCheck.error })] : [],
      ),
  )
  protected readonly outlook = computed(() => {
    const [next] = this.#backups
      .schedules()
      .flatMap(({ kind, nextRun }) => (kind === 'backup' ? [nextRun] : []))
      .toSorted()
    return next ? t('standing.next', { time: formatDateTime(next) }) : t('standing.no-next')
  })
}
