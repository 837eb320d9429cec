import { Component, computed, inject, input } from '@angular/core'
import type { Result } from '#src/client/index'
import { own } from '#src/core/own'
import { formatDateTime } from '../../i18n/format.ts'
import { providerName } from '../acme/providers.ts'
import { Network } from '../network.ts'
import type { DomainView } from './list.ts'
import { t } from './messages.ts'

export type Certificate = Result<'net.certificates'>[number]

/** The certificate that a domain is being served with, which need not be the one that was ordered. */
@Component({
  selector: 'croft-certificate-note',
  template: `
    @for (line of served(); track line) {
      <p class="muted lines">{{ line }}</p>
    }
    @for (line of problems(); track line) {
      <p class="muted lines trouble">{{ line }}</p>
    }
    @if (ordering(); as text) {
      <p class="muted" role="status">{{ text }}</p>
    }
  `,
  styles: `
    .trouble {
      color: var(--tui-text-negative);
    }
  `,
})
export class CertificateNote {
  readonly #network = inject(Network)
  readonly #order = computed(() => own(this.#network.info().orders, this.domain().fqdn))
  readonly #own = computed(() => {
    const { fqdn, tlsPorts } = this.domain()
    return this.certificates().filter((it) => it.hostname === fqdn && tlsPorts.includes(it.port))
  })

  readonly domain = input.required<DomainView>()
  readonly certificates = input.required<Certificate[]>()

  protected readonly served = computed(() => new Set(this.#own().flatMap(describe)))
  /** Without the error of the order, which has a box of its own. */
  protected readonly problems = computed(() => {
    const problems = this.#own().flatMap(({ problem }) => problem ?? [])
    return new Set(problems.filter((problem) => problem !== this.#order()?.error))
  })
  protected readonly ordering = computed(() => {
    const { acme } = this.domain()
    if (acme === null || this.#order()?.status !== 'ordering') return null
    return t('certificate.ordering', { provider: providerName(acme) })
  })
}

function describe({ issuer, local, notAfter }: Certificate): string[] {
  if (!issuer || !notAfter) return []
  const time = formatDateTime(notAfter)
  return [local ? t('certificate.local', { time }) : t('certificate.issued', { issuer, time })]
}
