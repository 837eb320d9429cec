import { Component, computed, inject } from '@angular/core'
import { Router } from '@angular/router'
import { Card } from '../../ui/card.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Steps, type Step } from '../../ui/steps.ts'
import { t as tForwards } from '../forwards/messages.ts'
import { WebPorts } from '../forwards/web-ports.ts'
import { Launcher } from '../launcher.ts'
import { t as tTunnel } from '../messages.ts'
import { TunnelState } from '../state.ts'
import { Activity } from './activity.ts'
import { t } from './messages.ts'

/** Leads a new owner to a server that the internet can reach. */
@Component({
  selector: 'croft-tunnel-steps',
  imports: [Card, Steps],
  template: `
    @if (isNeeded()) {
      <croft-card [heading]="t('steps.heading')" [description]="t('steps.description')">
        <croft-steps [steps]="steps()" />
      </croft-card>
    }
  `,
  styles: `
    :host {
      display: contents;
    }
  `,
})
export class FirstSteps {
  readonly #state = inject(TunnelState)
  readonly #activity = inject(Activity)
  readonly #launcher = inject(Launcher)
  readonly #webPorts = inject(WebPorts)
  readonly #feedback = inject(Feedback)
  readonly #router = inject(Router)
  readonly #connected = computed(() =>
    this.#state.devices().filter(({ ip }) => this.#activity.hasConnected(ip)),
  )
  readonly #isImported = computed(() => this.#connected().some(({ kind }) => kind === 'server'))
  readonly #isForwarded = computed(() => this.#state.forwards().length > 0)

  protected readonly t = t

  /** Someone who only wants a phone to reach home has finished without forwarding a port. */
  protected readonly isNeeded = computed(() => {
    if (this.#state.servers().length === 0) return true
    if (this.#activity.latest() === null) return false
    return !this.#isImported() || (!this.#isForwarded() && this.#connected().length < 2)
  })

  protected readonly steps = computed((): Step[] => {
    const [server] = this.#state.servers()
    return [
      {
        icon: '@tui.server',
        heading: tTunnel('tunnel.add-server'),
        text: t('steps.server-text'),
        button: tTunnel('tunnel.add-server'),
        isDone: server !== undefined,
        begin: () => this.#launcher.addDevice('server'),
      },
      {
        icon: '@tui.file-down',
        heading: t('steps.import'),
        text: t('steps.import-text'),
        button: t('steps.show-file'),
        isDone: this.#isImported(),
        begin: () => server && this.#launcher.showConfig(server.ip),
      },
      {
        icon: '@tui.signpost',
        heading: t('steps.forward'),
        text: tForwards('forward.web-about'),
        button: t('steps.forward-both'),
        isDone: this.#isForwarded(),
        begin: () => void this.#forward(),
      },
    ]
  })

  /** Among several servers the owner chooses, on the page for that. */
  async #forward(): Promise<void> {
    const [server, another] = this.#state.servers()
    if (!server || another) await this.#router.navigateByUrl('/forwards')
    else await this.#feedback.attempt(() => this.#webPorts.forwardTo(server))
  }
}
