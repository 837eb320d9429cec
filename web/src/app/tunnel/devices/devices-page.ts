import { Component, computed, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { now } from '../../i18n/clock.ts'
import { formatAgo, formatBytes, formatList } from '../../i18n/format.ts'
import { Card } from '../../ui/card.ts'
import { Emblem } from '../../ui/emblem.ts'
import { Feedback } from '../../ui/feedback.ts'
import { PageHeader } from '../../ui/page-header.ts'
import { Pill } from '../../ui/pill.ts'
import { Problem } from '../../ui/problem.ts'
import { RowButtons } from '../../ui/row-buttons.ts'
import { TUNNEL_API } from '../api.ts'
import { publicPorts } from '../forwards/ports.ts'
import { Launcher } from '../launcher.ts'
import { t as tTunnel } from '../messages.ts'
import { removal } from '../removal.ts'
import { TunnelState, type ListedDevice } from '../state.ts'
import { Activity, type Traffic } from './activity.ts'
import { FirstSteps } from './first-steps.ts'
import { KIND_ICONS } from './kinds.ts'
import { t } from './messages.ts'

/** WireGuard renews its keys every two minutes while in use, and drops them after three. */
const KEY_LIFETIME = 180_000

@Component({
  selector: 'croft-devices-page',
  imports: [Card, Emblem, FirstSteps, PageHeader, Pill, Problem, RowButtons, TuiButton],
  providers: [Activity],
  host: { class: 'stack' },
  templateUrl: 'devices-page.html',
  styleUrl: '../../ui/entries.less',
})
export class DevicesPage {
  readonly #api = inject(TUNNEL_API)
  readonly #state = inject(TunnelState)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly tTunnel = tTunnel
  protected readonly icons = KIND_ICONS
  protected readonly activity = inject(Activity)
  protected readonly launcher = inject(Launcher)
  protected readonly groups = computed(() =>
    this.#state
      .subnets()
      .map(({ network, name }) => {
        const devices = this.#state.devices().filter((device) => device.network === network)
        return { network, name, devices }
      })
      .filter(({ devices }) => devices.length > 0),
  )

  protected add(): void {
    this.launcher.addDevice(this.#state.servers().length === 0 ? 'server' : 'client')
  }

  protected isConnected(traffic: Traffic | undefined): boolean {
    return now() - Date.parse(traffic?.lastHandshake ?? '') < KEY_LIFETIME
  }

  protected factsOf({ ip, kind, allTraffic }: ListedDevice): string {
    const facts = [ip, t(`device.${kind}`)]
    if (kind === 'client' && allTraffic) facts.push(t('device.has-all-traffic'))
    return facts.join(' · ')
  }

  protected activityOf({ lastHandshake, received, sent }: Traffic): string {
    if (lastHandshake === null) return t('device.unseen')
    return [
      t('device.handshake', { ago: formatAgo(lastHandshake, now()) }),
      t('device.traffic', { received: formatBytes(received), sent: formatBytes(sent) }),
    ].join(' · ')
  }

  protected async remove({ ip, name }: ListedDevice): Promise<void> {
    const lost = this.#state.forwards().filter(({ targetIp }) => targetIp === ip)
    const answersDns = this.#state
      .subnets()
      .some(({ dns }) => dns.mode === 'device' && dns.deviceIp === ip)
    const effects = [t('device.remove-effect')]
    if (lost.length > 0) {
      effects.push(t('device.remove-forwards', { ports: formatList(lost.map(publicPorts)) }))
    }
    if (answersDns) effects.push(t('device.remove-dns'))
    if (!(await this.#feedback.confirm(removal(name, effects.join(' '))))) return
    await this.#feedback.attempt(() => this.#api.call('device.remove', { ip }))
  }
}
