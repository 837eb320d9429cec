import { Component, computed, inject, input, linkedSignal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../../api/api.ts'
import { formatList } from '../../i18n/format.ts'
import { Dialogs } from '../../ui/dialogs.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { t as tRow } from '../../ui/row-messages.ts'
import { HostCalls } from '../host-calls.ts'
import { doorsOf, type HostView } from '../host-view.ts'
import { t as tNetwork } from '../messages.ts'
import { Network } from '../network.ts'
import { ReachTag } from '../reach-tag.ts'
import { CertificateNote, type Certificate } from './certificate-note.ts'
import { DomainDialog } from './domain-dialog.ts'
import { Findings, type Finding } from './findings.ts'
import type { DomainView } from './list.ts'
import { t } from './messages.ts'
import { OrderProblem } from './order-problem.ts'

@Component({
  selector: 'croft-domain-item',
  imports: [
    CertificateNote,
    Findings,
    OrderProblem,
    Problem,
    ReachTag,
    TuiButton,
    TuiButtonLoading,
  ],
  host: { class: 'stack' },
  templateUrl: 'domain-item.html',
  styles: `
    :host {
      gap: 0.5rem;
    }
    .head {
      --least: 14rem;
      align-items: start;
    }
    .buttons {
      gap: 0.25rem;
    }
    [role='status']:empty {
      position: absolute;
    }
  `,
})
export class DomainItem {
  readonly #api = inject(Api)
  readonly #calls = inject(HostCalls)
  readonly #network = inject(Network)
  readonly #dialogs = inject(Dialogs)
  readonly #feedback = inject(Feedback)

  readonly view = input.required<HostView>()
  readonly domain = input.required<DomainView>()
  readonly certificates = input.required<Certificate[]>()

  protected readonly t = t
  protected readonly tRow = tRow
  protected readonly checking = new Operation()
  /** They are dropped when the domain comes to lead elsewhere. */
  protected readonly findings = linkedSignal<string, Finding[] | null>({
    source: computed(() => JSON.stringify(this.domain())),
    computation: () => null,
  })
  protected readonly facts = computed(() => {
    const { gateways, leadsTo } = this.domain()
    const facts = [formatList(gateways.map((id) => this.#network.gateway(id).name))]
    if (leadsTo.length === 0) facts.push(t('domains.off'))
    else if (doorsOf(this.view().host).length > 1) facts.push(formatList(leadsTo))
    return facts.join(' · ')
  })

  protected async check(): Promise<void> {
    await this.checking.run(async () => {
      const { findings } = await this.#api.call('net.domain.check', { fqdn: this.domain().fqdn })
      this.findings.set(findings)
    })
  }

  protected edit(): void {
    const data = { view: this.view(), domain: this.domain() }
    this.#dialogs.open(DomainDialog, tRow('row.edit-named', { name: data.domain.fqdn }), data)
  }

  protected async remove(): Promise<void> {
    const [view, { fqdn, reach }] = [this.view(), this.domain()]
    const effects = [t('domains.remove-effect', { name: view.title })]
    if (!view.ref && fqdn === location.hostname) effects.push(tNetwork('network.in-use-effect'))
    const question = {
      title: tNetwork('network.remove-question', { name: fqdn }),
      text: effects.join(' '),
      yes: tNetwork('network.remove'),
      destructive: true,
    }
    if (!(await this.#feedback.confirm(question))) return
    await this.#feedback.attempt(() => this.#calls.remove(view, reach, fqdn))
  }
}
