import { Component, computed, inject, input } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { State } from '../api/state.ts'
import { injectAddresses } from './addresses.ts'
import { addressToOpen, interfacesOf } from './interfaces.ts'
import { t } from './messages.ts'
import type { Package } from './package.ts'

/** Opens a service's first web interface. It is not there if the service has none. */
@Component({
  selector: 'croft-open-button',
  imports: [TuiButton],
  host: { '[style.display]': 'url() ? "inline-flex" : "none"' },
  template: `
    @if (url(); as url) {
      <a
        tuiButton
        target="_blank"
        rel="noreferrer"
        iconEnd="@tui.arrow-up-right"
        [size]="size()"
        [appearance]="appearance()"
        [href]="url"
        [attr.aria-label]="t('package.open-named', { title: service().manifest.title })"
      >
        {{ t('package.open') }}
      </a>
    }
  `,
})
export class OpenButton {
  readonly service = input.required<Package>()
  readonly size = input<'s' | 'm'>('m')
  readonly appearance = input('primary')

  readonly #server = inject(State).server
  readonly #addresses = injectAddresses(this.service)

  protected readonly t = t
  protected readonly url = computed(() => {
    const addresses = this.#addresses.value() ?? []
    const hosts = [this.#server().network.host, ...Object.values(this.service().hosts)]
    const urls = interfacesOf(this.service())
      .filter(({ type }) => type === 'ui')
      .map(({ id }) => addresses.filter((address) => address.interface === id))
      .map((own) => addressToOpen(own, new URL(location.href), hosts))
    return urls.find((url) => url !== null)
  })
}
