import { Component, computed, inject, input } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiProgressBar } from '@taiga-ui/kit'
import type { MetricsSample } from '#src/client/index'
import { own } from '#src/core/own'
import { formatBytes } from '../../i18n/format.ts'
import { t as common } from '../../metrics/messages.ts'
import { formatShare } from '../../metrics/scales.ts'
import { PackageIcon } from '../../packages/package-icon.ts'
import { Packages } from '../../packages/packages.ts'
import { t } from './messages.ts'

/** In the order of their titles: sorted by use, the rows would move under the pointer. */
@Component({
  selector: 'croft-use-by-service',
  imports: [PackageIcon, RouterLink, TuiProgressBar],
  template: `
    @if (rows().length > 0) {
      <table>
        <thead class="muted">
          <tr>
            <th scope="col">{{ t('overview.service') }}</th>
            <th scope="col" class="number">{{ common('metrics.processor') }}</th>
            <th scope="col" class="number">{{ common('metrics.memory') }}</th>
            <td class="bar"></td>
          </tr>
        </thead>
        <tbody>
          @for (row of rows(); track row.id) {
            <tr>
              <th scope="row">
                <a [routerLink]="['/services', row.id, 'resources']">
                  <croft-package-icon [icon]="row.icon" />
                  <span class="truncate">{{ row.title }}</span>
                </a>
              </th>
              <td class="number">{{ row.cpu }}</td>
              <td class="number">{{ row.memory }}</td>
              <td class="bar">
                <progress tuiProgressBar size="xs" aria-hidden="true" [value]="row.bar"></progress>
              </td>
            </tr>
          }
        </tbody>
      </table>
    } @else {
      <p class="muted">{{ t('overview.no-services') }}</p>
    }
  `,
  styleUrl: './use-by-service.less',
})
export class UseByService {
  readonly sample = input.required<MetricsSample>()

  readonly #packages = inject(Packages)

  protected readonly t = t
  protected readonly common = common
  protected readonly rows = computed(() => {
    const { packages, cpu } = this.sample()
    const largest = Math.max(1, ...Object.values(packages).map(({ memory }) => memory))
    return this.#packages.all().map(({ id, icon, manifest }) => {
      const use = own(packages, id)
      return {
        id,
        icon,
        title: manifest.title,
        cpu: use?.cpu == null ? '–' : formatShare(use.cpu / cpu.cores),
        memory: use ? formatBytes(use.memory) : '–',
        bar: (use?.memory ?? 0) / largest,
      }
    })
  })
}
