import { Component, computed, inject, input } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { addressToOpen, entryAt, type Address, type Interface } from '../../packages/interfaces.ts'
import { Problem } from '../../ui/problem.ts'
import { Value } from '../../ui/value.ts'
import { CurrentService } from '../current-service.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-address-line',
  imports: [Problem, TuiButton, Value],
  host: { class: 'stack', role: 'group', '[attr.aria-label]': 'reach()' },
  template: `
    <span class="muted">{{ reach() }}</span>
    <croft-value qr [value]="address().url" [masked]="of().masked">
      @if (link(); as link) {
        <a
          tuiIconButton
          size="s"
          appearance="flat-grayscale"
          iconStart="@tui.arrow-up-right"
          target="_blank"
          rel="noreferrer"
          [href]="link"
          [title]="t('interfaces.open', { name: of().name })"
        >
          {{ t('interfaces.open', { name: of().name }) }}
        </a>
      }
    </croft-value>
    <croft-problem [error]="address().problem" />
  `,
  styles: `
    :host {
      gap: 0.25rem;
    }
    span {
      font-size: 0.75rem;
      font-weight: 600;
    }
  `,
})
export class AddressLine {
  readonly #service = inject(CurrentService).package

  readonly address = input.required<Address>()
  readonly of = input.required<Interface>()

  protected readonly t = t
  protected readonly reach = computed(() => {
    const { kind, url } = this.address()
    const entry = entryAt(Object.values(this.#service().hosts), URL.parse(url))
    return t(`address.${entry?.public && kind !== 'plugin' ? 'public' : kind}`)
  })
  protected readonly link = computed(() =>
    this.of().type === 'ui' ? addressToOpen([this.address()], new URL(location.href)) : null,
  )
}
