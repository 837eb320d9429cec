import { Component, computed, inject, input } from '@angular/core'
import { TuiNotification } from '@taiga-ui/core'
import { Api } from '../api/api.ts'
import { Fetched } from '../api/fetched.ts'
import { t } from './impact-messages.ts'
import { impactWarning } from './impact.ts'

/** Names the services that a change would break. Without any, it takes no room. */
@Component({
  selector: 'croft-impact-note',
  imports: [TuiNotification],
  template: `
    @if (text(); as text) {
      <div tuiNotification appearance="warning" size="m" role="status">{{ text }}</div>
    }
  `,
  styles: `
    :host {
      display: contents;
    }
  `,
})
export class ImpactNote {
  readonly #api = inject(Api)

  readonly packageId = input.required<string>()
  /** The version that it would have, or null if it would be uninstalled. */
  readonly version = input.required<string | null>()

  readonly #impact = new Fetched(() =>
    this.#api.call('package.impact', { id: this.packageId(), version: this.version() }),
  )

  protected readonly text = computed(() => {
    const cause = this.#impact.error()?.message
    return cause ? t('impact.unknown', { cause }) : impactWarning(this.#impact.value() ?? [])
  })
}
