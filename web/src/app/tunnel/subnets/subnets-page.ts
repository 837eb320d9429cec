import { Component, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import type { SubnetDns } from '#src/tunnel/state'
import { Dialogs } from '../../ui/dialogs.ts'
import { Emblem } from '../../ui/emblem.ts'
import { Empty } from '../../ui/empty.ts'
import { Feedback } from '../../ui/feedback.ts'
import { PageHeader } from '../../ui/page-header.ts'
import { RowButtons } from '../../ui/row-buttons.ts'
import { t as tRow } from '../../ui/row-messages.ts'
import { TUNNEL_API } from '../api.ts'
import { t as tTunnel } from '../messages.ts'
import { removal } from '../removal.ts'
import { TunnelState, type ListedSubnet } from '../state.ts'
import { AddSubnetDialog } from './add-dialog.ts'
import { EditSubnetDialog } from './edit-dialog.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-subnets-page',
  imports: [Emblem, Empty, PageHeader, RowButtons, TuiButton],
  host: { class: 'stack' },
  template: `
    <croft-page-header [heading]="tTunnel('tunnel.subnets')" [description]="t('subnet.about')">
      <button
        tuiButton
        type="button"
        size="m"
        appearance="secondary"
        iconStart="@tui.plus"
        (click)="add()"
      >
        {{ t('subnet.add') }}
      </button>
    </croft-page-header>
    @if (state.subnets().length > 0) {
      <div class="card">
        <ul class="rows">
          @for (subnet of state.subnets(); track subnet.network) {
            <li>
              <croft-emblem icon="@tui.network" />
              <div class="stack">
                <h2 class="lines">{{ subnet.name }}</h2>
                <p class="muted">
                  {{ subnet.network }} · {{ t('subnet.devices', { count: sizeOf(subnet) }) }}
                </p>
                <p class="muted lines">{{ t('subnet.dns', { who: answererOf(subnet.dns) }) }}</p>
              </div>
              <croft-row-buttons
                [name]="subnet.name"
                (edited)="edit(subnet)"
                (removed)="remove(subnet)"
              />
            </li>
          }
        </ul>
      </div>
    } @else {
      <croft-empty
        class="card"
        icon="@tui.network"
        [heading]="t('subnet.none')"
        [description]="t('subnet.none-why')"
      />
    }
  `,
  styleUrl: '../../ui/entries.less',
})
export class SubnetsPage {
  readonly #api = inject(TUNNEL_API)
  readonly #dialogs = inject(Dialogs)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly tTunnel = tTunnel
  protected readonly state = inject(TunnelState)

  protected sizeOf({ devices }: ListedSubnet): number {
    return Object.keys(devices).length
  }

  protected answererOf(dns: SubnetDns): string {
    if (dns.mode === 'device') return this.state.nameAt(dns.deviceIp)
    return dns.mode === 'custom' ? dns.servers.join(', ') : t('subnet.dns-default')
  }

  protected add(): void {
    this.#dialogs.open(AddSubnetDialog, t('subnet.add'), null)
  }

  protected edit(subnet: ListedSubnet): void {
    this.#dialogs.open(EditSubnetDialog, tRow('row.edit-named', { name: subnet.name }), subnet)
  }

  protected async remove(subnet: ListedSubnet): Promise<void> {
    // One with devices needs no question: the tunnel refuses, and names them.
    const question = removal(subnet.name, t('subnet.remove-effect'))
    if (this.sizeOf(subnet) === 0 && !(await this.#feedback.confirm(question))) return
    await this.#feedback.attempt(() => this.#api.call('subnet.remove', { subnet: subnet.network }))
  }
}
