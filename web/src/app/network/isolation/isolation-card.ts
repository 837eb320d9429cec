import { Component, computed, inject, input } from '@angular/core'
import { isolationOf } from '#src/server/network/isolation/peers'
import { Api } from '../../api/api.ts'
import { State } from '../../api/state.ts'
import type { Package } from '../../packages/package.ts'
import { Card } from '../../ui/card.ts'
import { Emblem } from '../../ui/emblem.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Switch } from '../../ui/switch.ts'
import { t } from './messages.ts'
import { PeerList } from './peer-list.ts'

const WAYS = [
  { key: 'internet', icon: '@tui.globe', label: () => t('isolation.internet') },
  { key: 'lan', icon: '@tui.house', label: () => t('isolation.lan') },
] as const

@Component({
  selector: 'croft-isolation-card',
  imports: [Card, Emblem, PeerList, Switch],
  template: `
    <croft-card [heading]="t('isolation.heading')" [description]="t('isolation.about')">
      <div class="rows">
        @for (way of ways; track way.key) {
          @let open = isolation()[way.key];
          <div class="row">
            <croft-emblem [icon]="way.icon" />
            <div class="grow">
              <h3>{{ way.label() }}</h3>
              <p class="muted">{{ t(open ? 'isolation.open' : 'isolation.cut') }}</p>
            </div>
            <croft-switch [label]="way.label()" [on]="open" (asked)="set(way.key, $event)" />
          </div>
        }
        <croft-peer-list outward [service]="service()" [peers]="isolation().reaches" />
        <croft-peer-list [service]="service()" [peers]="isolation().reachedBy" />
      </div>
      <p class="muted">{{ t('isolation.published') }}</p>
    </croft-card>
  `,
})
export class IsolationCard {
  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #feedback = inject(Feedback)

  readonly service = input.required<Package>()

  protected readonly t = t
  protected readonly ways = WAYS
  protected readonly isolation = computed(() => isolationOf(this.#state.packages(), this.service()))

  protected async set(way: 'lan' | 'internet', open: boolean): Promise<void> {
    const params = { id: this.service().id, [way]: open }
    await this.#feedback.attempt(() => this.#api.call('package.set-isolation', params))
  }
}
