import { Component, computed, inject, linkedSignal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../../api/api.ts'
import { State } from '../../api/state.ts'
import { t as tNetwork } from '../../network/messages.ts'
import { Card } from '../../ui/card.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { TextField } from '../../ui/text-field.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-lan-name-card',
  imports: [Card, Problem, TextField, TuiButton, TuiButtonLoading],
  template: `
    <croft-card [heading]="t('lan-name.heading')" [description]="about()">
      <form class="row" (submit)="$event.preventDefault(); save()">
        <croft-text-field
          class="grow"
          [label]="t('lan-name.label')"
          [hint]="t('lan-name.hint')"
          [(value)]="label"
        />
        <button tuiButton type="submit" appearance="secondary" [loading]="operation.busy()">
          {{ tNetwork('network.save') }}
        </button>
      </form>
      <croft-problem [error]="operation.error()" />
    </croft-card>
  `,
  styles: `
    form {
      --least: 14rem;
      align-items: start;
    }
  `,
})
export class LanNameCard {
  readonly #api = inject(Api)
  readonly #server = inject(State).server
  readonly #feedback = inject(Feedback)
  readonly #mdns = computed(() => this.#server().network.mdns)
  /** Apart, so that other news of the network does not replace what is being typed. */
  readonly #stored = computed(() => this.#mdns().wanted ?? this.#server().hostname)

  protected readonly t = t
  protected readonly tNetwork = tNetwork
  protected readonly label = linkedSignal(this.#stored)
  protected readonly operation = new Operation()
  protected readonly about = computed(() => {
    const { name } = this.#mdns()
    if (name === null) return t('lan-name.silent')
    return t('lan-name.about', { name })
  })

  protected async save(): Promise<void> {
    const hostname = this.label().trim()
    const isNew = hostname !== this.#stored()
    if (isNew && !(await this.#mayLoseName())) return
    await this.operation.run(async () => {
      // Saving the same name would drop the number that a conflict has given it.
      if (isNew) await this.#api.call('server.set-hostname', { hostname: hostname || null })
      this.label.set(this.#stored())
      this.#feedback.success(tNetwork('network.saved'))
    })
  }

  async #mayLoseName(): Promise<boolean> {
    const { name } = this.#mdns()
    if (name !== location.hostname) return true
    return this.#feedback.confirm({
      title: t('lan-name.question', { name }),
      text: tNetwork('network.in-use-effect'),
      yes: t('lan-name.rename'),
      destructive: true,
    })
  }
}
