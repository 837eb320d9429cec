import { Component, computed, inject, signal } from '@angular/core'
import { TuiNotification } from '@taiga-ui/core'
import { readDomain } from '#src/core/domain-name'
import { own } from '#src/core/own'
import { Api } from '../../api/api.ts'
import { formatList } from '../../i18n/format.ts'
import { Check } from '../../ui/check.ts'
import { Choice, type Option } from '../../ui/choice.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { Select } from '../../ui/select.ts'
import { TextField } from '../../ui/text-field.ts'
import { AccountFields } from '../acme/account-fields.ts'
import { contactsIn, LETS_ENCRYPT, providerName } from '../acme/providers.ts'
import { HostCalls } from '../host-calls.ts'
import { doorsOf, type HostView } from '../host-view.ts'
import { t as tNetwork } from '../messages.ts'
import { Network } from '../network.ts'
import type { DomainView } from './list.ts'
import { t } from './messages.ts'

/** Adds a domain, or changes the gateway and the certificate of the public `domain`. */
@Component({
  selector: 'croft-domain-dialog',
  imports: [AccountFields, Check, Choice, DialogForm, Select, TextField, TuiNotification],
  templateUrl: 'domain-dialog.html',
  styles: `
    croft-choice.grid {
      grid-template-columns: repeat(auto-fit, minmax(min(8rem, 100%), 1fr));
    }
    .noted {
      gap: 0.375rem;
    }
    croft-check {
      display: block;
      margin-block-start: 0.5rem;
    }
  `,
})
export class DomainDialog {
  readonly data = dialogData<{ view: HostView; domain: DomainView | undefined }>()

  readonly #api = inject(Api)
  readonly #calls = inject(HostCalls)
  readonly #network = inject(Network)
  readonly #doors = doorsOf(this.data.view.host)
  readonly #providers = computed(() => Object.keys(this.#network.info().acme))

  protected readonly t = t
  protected readonly tNetwork = tNetwork
  protected readonly typed = signal(this.data.domain?.fqdn ?? '')
  protected readonly reach = signal(this.data.domain?.reach ?? 'private')
  protected readonly gateway = signal(
    this.data.domain?.gateways[0] ?? this.#network.inbound()[0]?.id ?? null,
  )
  /** One port rather than all, so that the least becomes public. Null is all. */
  protected readonly door = signal(this.#doors[0]?.internalPort ?? null)
  protected readonly acme = signal(
    this.data.domain ? this.data.domain.acme : (this.#providers()[0] ?? LETS_ENCRYPT),
  )
  protected readonly contact = signal('')
  protected readonly consent = signal(false)

  protected readonly normalised = computed(() => {
    const read = readDomain(this.typed())
    const differs = 'domain' in read && read.domain !== this.typed()
    return differs ? t('domains.normalised', { fqdn: read.domain }) : ''
  })
  protected readonly isNewProvider = computed(() => {
    const acme = this.acme()
    return acme !== null && !own(this.#network.info().acme, acme)
  })

  protected readonly reaches = computed((): Option<DomainView['reach']>[] => [
    { value: 'private', label: tNetwork('network.private') },
    { value: 'public', label: tNetwork('network.public') },
  ])
  protected readonly gateways = computed((): Option<string | null>[] =>
    this.#network.inbound().map(({ id, name }) => ({ value: id, label: name })),
  )
  protected readonly doors = computed((): Option<number | null>[] => [
    ...this.#doors.map(({ internalPort, names }) => ({
      value: internalPort,
      label: formatList(names),
    })),
    { value: null, label: t('domains.every-door') },
  ])
  protected readonly issuers = computed((): Option<string | null>[] => [
    ...[...new Set([...this.#providers(), LETS_ENCRYPT])].map((url) => ({
      value: url,
      label: providerName(url),
    })),
    { value: null, label: t('domains.local-ca') },
  ])

  protected readonly save = async (): Promise<void> => {
    if (this.typed().trim() === '') throw new Error(t('domains.missing'))
    const read = readDomain(this.typed())
    if ('problem' in read) throw new Error(read.problem)
    const gateway = this.gateway()
    if (gateway === null) throw new Error(t('domains.no-gateway'))
    const params = { fqdn: read.domain, gateway }
    await (this.reach() === 'public'
      ? this.#savePublic(params)
      : this.#calls.addPrivate(this.data.view, params))
  }

  async #savePublic(params: { fqdn: string; gateway: string }): Promise<void> {
    const { view, domain } = this.data
    if (!domain && !this.consent()) throw new Error(t('domains.no-consent'))
    const acme = this.acme()
    if (acme !== null && this.isNewProvider()) {
      await this.#api.call('net.acme.init', { provider: acme, contact: contactsIn(this.contact()) })
    }
    // Without a port, the switches stay as the owner has set them.
    const internalPort = domain ? undefined : (this.door() ?? undefined)
    await this.#calls.addPublic(view, { ...params, acme, internalPort })
  }
}
