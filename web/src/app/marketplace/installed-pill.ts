import { Component, computed, inject, input } from '@angular/core'
import { ConditionPill } from '../packages/condition-pill.ts'
import { Packages } from '../packages/packages.ts'
import { Pill } from '../ui/pill.ts'
import { changeTo } from './change.ts'
import { t } from './messages.ts'

/** Whether a package is on this server. It shows nothing if it is not. */
@Component({
  selector: 'croft-installed-pill',
  imports: [ConditionPill, Pill],
  template: `
    @if (installed(); as it) {
      @if (it.stateInfo.state !== 'installed') {
        <croft-condition-pill [condition]="it.condition" />
      } @else if (isOutdated()) {
        <croft-pill tone="warning">{{ t('market.update-available') }}</croft-pill>
      } @else {
        <croft-pill tone="positive">{{ t('market.installed') }}</croft-pill>
      }
    }
  `,
  styles: `
    :host {
      display: contents;
    }
  `,
})
export class InstalledPill {
  readonly #packages = inject(Packages)

  readonly packageId = input.required<string>()
  readonly offered = input<string>()

  protected readonly t = t
  protected readonly installed = computed(() => this.#packages.find(this.packageId()))
  protected readonly isOutdated = computed(() => {
    const offered = this.offered()
    return !!offered && changeTo(offered, this.installed()?.manifest.version) === 'update'
  })
}
