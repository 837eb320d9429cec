import { Component, computed, inject, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Card } from '../../ui/card.ts'
import { Dialogs } from '../../ui/dialogs.ts'
import { Emblem } from '../../ui/emblem.ts'
import { Empty } from '../../ui/empty.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { PageHeader } from '../../ui/page-header.ts'
import { Problem } from '../../ui/problem.ts'
import { RowButtons } from '../../ui/row-buttons.ts'
import { t as tRow } from '../../ui/row-messages.ts'
import { Switch } from '../../ui/switch.ts'
import { TUNNEL_API } from '../api.ts'
import { Launcher } from '../launcher.ts'
import { t as tTunnel } from '../messages.ts'
import { removal } from '../removal.ts'
import { TunnelState, type ListedDevice, type ListedForward } from '../state.ts'
import { ForwardDialog } from './forward-dialog.ts'
import { t } from './messages.ts'
import { formatRange, publicPorts } from './ports.ts'
import { WebPorts } from './web-ports.ts'

@Component({
  selector: 'croft-forwards-page',
  imports: [Card, Emblem, Empty, PageHeader, Problem, RowButtons, Switch, TuiButton],
  host: { class: 'stack' },
  templateUrl: 'forwards-page.html',
  styleUrl: '../../ui/entries.less',
  styles: `
    button {
      max-inline-size: 100%;
    }
    croft-switch {
      margin-inline-end: 0.5rem;
    }
  `,
})
export class ForwardsPage {
  readonly #api = inject(TUNNEL_API)
  readonly #dialogs = inject(Dialogs)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly tTunnel = tTunnel
  protected readonly publicPorts = publicPorts
  protected readonly state = inject(TunnelState)
  protected readonly launcher = inject(Launcher)
  protected readonly webPorts = inject(WebPorts)
  protected readonly forwarding = new Operation()
  /** Why a switch has not moved. */
  protected readonly refusal = signal<{ source: string; error: unknown } | null>(null)
  protected readonly about = computed(() => {
    const { endpoint } = this.state.wireguard()
    return endpoint === null ? '' : t('forward.about', { endpoint })
  })

  protected factsOf({ label, targetIp, targetPort, count }: ListedForward): string {
    const ports = formatRange(targetPort, count)
    const target = t('forward.leads-to', { name: this.state.nameAt(targetIp), ports })
    return label === null ? target : `${label} · ${target}`
  }

  protected forwardWebTo(server: ListedDevice): void {
    void this.forwarding.run(() => this.webPorts.forwardTo(server))
  }

  /** Without a forward, it adds one. */
  protected edit(forward: ListedForward | null): void {
    const label = forward
      ? tRow('row.edit-named', { name: publicPorts(forward) })
      : t('forward.add')
    this.#dialogs.open(ForwardDialog, label, forward)
  }

  protected async turn({ source }: ListedForward, enabled: boolean): Promise<void> {
    this.refusal.set(null)
    await this.#api
      .call('port-forward.set-enabled', { source, enabled })
      .catch((error: unknown) => this.refusal.set({ source, error }))
  }

  protected async remove(forward: ListedForward): Promise<void> {
    const { source } = forward
    const question = removal(publicPorts(forward), t('forward.remove-effect'))
    if (!(await this.#feedback.confirm(question))) return
    await this.#feedback.attempt(() => this.#api.call('port-forward.remove', { source }))
  }
}
