import { Component, inject, signal } from '@angular/core'
import { TuiButton, TuiNotification } from '@taiga-ui/core'
import { Api } from '../../api/api.ts'
import { formatDateTime, formatList } from '../../i18n/format.ts'
import { hostnameOf } from '../../session/loopback.ts'
import { Card } from '../../ui/card.ts'
import { Dialogs } from '../../ui/dialogs.ts'
import { Emblem } from '../../ui/emblem.ts'
import { Feedback } from '../../ui/feedback.ts'
import { t as tRow } from '../../ui/row-messages.ts'
import { t as tNetwork } from '../messages.ts'
import { Network } from '../network.ts'
import { GatewayDialog } from './gateway-dialog.ts'
import { ImportDialog, type Imported } from './import-dialog.ts'
import type { GatewayView } from './list.ts'
import { t } from './messages.ts'
import { GatewayStatus } from './status-pill.ts'

@Component({
  selector: 'croft-gateways-card',
  imports: [Card, Emblem, GatewayStatus, TuiButton, TuiNotification],
  templateUrl: 'gateways-card.html',
  styleUrl: '../entries.less',
})
export class GatewaysCard {
  readonly #api = inject(Api)
  readonly #dialogs = inject(Dialogs)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly tRow = tRow
  protected readonly formatList = formatList
  protected readonly gateways = inject(Network).gateways
  /** The latest import. What it left out stays in view, which a passing message would not. */
  protected readonly imported = signal<Imported | null>(null)

  protected factsOf({ imported, addresses, wanIp, type }: GatewayView): string[] {
    const peer = imported && [
      t('gateway.peer', { endpoint: imported.endpoint }),
      t(`import.${type}`),
    ]
    const own = [...addresses, ...(wanIp ? [t('gateway.wan', { address: wanIp })] : [])]
    return [peer ?? [], own].filter((line) => line.length > 0).map((line) => line.join(' · '))
  }

  protected sinceOf({ imported }: GatewayView): string {
    return imported ? t('gateway.since', { time: formatDateTime(imported.since) }) : ''
  }

  protected import(gateway?: GatewayView): void {
    const label = gateway ? t('import.replace-named', { name: gateway.name }) : t('import.open')
    this.#dialogs.open(ImportDialog, label, { gateway, done: (it) => this.imported.set(it) })
  }

  protected edit(gateway: GatewayView): void {
    this.#dialogs.open(GatewayDialog, tRow('row.edit-named', { name: gateway.name }), { gateway })
  }

  protected async remove({ id, name, imported, addresses, wanIp }: GatewayView): Promise<void> {
    const effects = [t(imported ? 'gateway.remove-effect' : 'gateway.forget-effect')]
    if ([...addresses, wanIp].includes(hostnameOf(location)))
      effects.push(tNetwork('network.in-use-effect'))
    const question = {
      title: tNetwork('network.remove-question', { name }),
      text: effects.join(' '),
      yes: tNetwork('network.remove'),
      destructive: true,
    }
    if (!(await this.#feedback.confirm(question))) return
    this.imported.set(null)
    await this.#feedback.attempt(() =>
      imported
        ? this.#api.call('net.tunnel.remove', { id })
        : this.#api.call('net.gateway.forget', { gateway: id }),
    )
  }
}
