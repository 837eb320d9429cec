import { Component, computed, inject, signal } from '@angular/core'
import type { PortForward } from '#src/tunnel/state'
import { Choice, type Option } from '../../ui/choice.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { FocusFirst } from '../../ui/focus-first.ts'
import { Select } from '../../ui/select.ts'
import { TextField } from '../../ui/text-field.ts'
import { TUNNEL_API } from '../api.ts'
import { t as tTunnel } from '../messages.ts'
import { TunnelState, type ListedForward } from '../state.ts'
import { t } from './messages.ts'
import { parseRange, PROTOCOL_NAMES, targetOf } from './ports.ts'

type Protocol = PortForward['protocol']

/** Adds a port forward, or changes the label of the one that it is given. */
@Component({
  selector: 'croft-forward-dialog',
  imports: [Choice, DialogForm, FocusFirst, Select, TextField],
  template: `
    <croft-dialog-form
      croftFocusFirst
      [yes]="tTunnel(data ? 'tunnel.save' : 'tunnel.add')"
      [work]="save"
    >
      @if (!data) {
        <croft-text-field
          required
          [label]="t('forward.public-ports')"
          [hint]="t('forward.public-ports-hint')"
          [(value)]="ports"
        />
        <croft-choice
          group="protocol"
          [label]="t('forward.protocol')"
          [options]="protocols"
          [(value)]="protocol"
        />
        <croft-select [label]="t('forward.server')" [options]="servers()" [(value)]="server" />
        <croft-text-field
          inputMode="numeric"
          [label]="t('forward.target-port')"
          [hint]="t('forward.target-port-hint')"
          [(value)]="targetPort"
        />
      }
      <croft-text-field [label]="t('forward.label')" [maxLength]="64" [(value)]="label" />
    </croft-dialog-form>
  `,
})
export class ForwardDialog {
  readonly #api = inject(TUNNEL_API)
  readonly #state = inject(TunnelState)

  readonly data = dialogData<ListedForward | null>()

  protected readonly t = t
  protected readonly tTunnel = tTunnel
  protected readonly ports = signal('')
  protected readonly protocol = signal<Protocol>('tcp')
  protected readonly server = signal(this.#state.servers()[0]?.ip ?? '')
  protected readonly targetPort = signal('')
  protected readonly label = signal(this.data?.label ?? '')
  protected readonly protocols = (['tcp', 'udp', 'both'] as const).map(
    (value): Option<Protocol> => ({ value, label: PROTOCOL_NAMES[value] }),
  )
  protected readonly servers = computed(() =>
    this.#state.servers().map(({ ip, name }) => ({ value: ip, label: `${name} (${ip})` })),
  )

  protected readonly save = (): Promise<unknown> => {
    const label = this.label()
    if (this.data) {
      return this.#api.call('port-forward.update-label', { source: this.data.source, label })
    }
    const { first, count } = parseRange(this.ports())
    return this.#api.call('port-forward.add', {
      externalPort: first,
      count,
      protocol: this.protocol(),
      target: targetOf(this.server(), this.targetPort()),
      label,
    })
  }
}
