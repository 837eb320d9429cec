import { Component, computed, inject, input } from '@angular/core'
import { Router, RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { Backups } from '../backups.ts'
import { NoTarget } from '../no-target.ts'
import { TargetSelect } from '../target-select.ts'
import { t } from './messages.ts'
import { PointList } from './point-list.ts'

@Component({
  selector: 'croft-points-tab',
  imports: [NoTarget, PointList, RouterLink, TargetSelect, TuiButton],
  host: { class: 'stack' },
  template: `
    @if (chosen()[0]; as name) {
      <div class="row">
        <croft-target-select class="grow" [value]="name" (valueChange)="choose($event)" />
        <a
          tuiButton
          size="m"
          appearance="secondary-grayscale"
          [routerLink]="service() ? '.' : '/restore'"
          [queryParams]="{ target: name }"
        >
          {{ t(service() ? 'points.all-services' : 'points.restore-all') }}
        </a>
      </div>
    }
    <!-- Tracked by name, so that one target's points are never shown as another's. -->
    @for (name of chosen(); track name) {
      <croft-point-list [targetId]="name" [packageId]="service()" />
    } @empty {
      <croft-no-target />
    }
  `,
  styles: `
    .row {
      --least: 12rem;
      justify-content: space-between;
    }
    @media (width >= 30rem) {
      .row .grow {
        max-inline-size: 20rem;
      }
    }
    @media (width < 30rem) {
      a {
        flex-grow: 1;
      }
    }
  `,
})
export default class PointsTab {
  readonly #backups = inject(Backups)
  readonly #router = inject(Router)

  /** Both from the address. */
  readonly target = input<string>()
  readonly service = input<string>()

  readonly #usual = this.#backups.usualTarget()

  protected readonly t = t
  protected readonly chosen = computed(() => {
    const names = this.#backups.targets().map(({ name }) => name)
    const wanted = this.target() ?? this.#usual
    return names.includes(wanted) ? [wanted] : names.slice(0, 1)
  })

  protected choose(target: string): void {
    void this.#router.navigate([], { queryParams: { target }, queryParamsHandling: 'merge' })
  }
}
