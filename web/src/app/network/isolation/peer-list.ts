import { booleanAttribute, Component, computed, inject, input } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import type { Peer } from '#src/server/network/isolation/peers'
import { Api } from '../../api/api.ts'
import { PackageIcon } from '../../packages/package-icon.ts'
import type { Package } from '../../packages/package.ts'
import { Packages } from '../../packages/packages.ts'
import { Dialogs } from '../../ui/dialogs.ts'
import { Feedback } from '../../ui/feedback.ts'
import { AllowDialog, type Pair } from './allow-dialog.ts'
import { t } from './messages.ts'

/** The services that one can reach or, unless `outward`, that can reach it. */
@Component({
  selector: 'croft-peer-list',
  imports: [PackageIcon, RouterLink, TuiButton],
  host: { class: 'stack', role: 'group', '[attr.aria-label]': 'heading()' },
  template: `
    <div class="row">
      <div class="grow">
        <h3>{{ heading() }}</h3>
        @if (rows().length === 0) {
          <p class="muted">{{ t('isolation.none') }}</p>
        }
      </div>
      @if (candidates().length > 0) {
        <button
          tuiButton
          type="button"
          size="s"
          appearance="secondary-grayscale"
          iconStart="@tui.plus"
          (click)="allow()"
        >
          {{ t('isolation.allow') }}
        </button>
      }
    </div>
    @if (rows().length > 0) {
      <ul class="stack">
        @for (row of rows(); track row.id) {
          <li class="row">
            <croft-package-icon [icon]="row.icon" />
            <div class="grow">
              <a [routerLink]="['/services', row.id, 'network']">{{ row.title }}</a>
              <p class="muted">
                {{
                  row.why === 'allowed'
                    ? t('isolation.allowed')
                    : t('isolation.dependency', row.titles)
                }}
              </p>
            </div>
            @if (row.why === 'allowed') {
              <button
                tuiButton
                type="button"
                size="s"
                appearance="flat-grayscale"
                [attr.aria-label]="t('isolation.revoke-named', row.titles)"
                (click)="revoke(row.pair)"
              >
                {{ t('isolation.revoke') }}
              </button>
            }
          </li>
        }
      </ul>
    }
  `,
  styles: `
    :host {
      --gap: 0.625rem;
      --size: 2.5rem;
      --least: 7rem;
    }
    a {
      font-weight: 600;
      color: inherit;
    }
    a:not(:hover) {
      text-decoration: none;
    }
  `,
})
export class PeerList {
  readonly #api = inject(Api)
  readonly #packages = inject(Packages)
  readonly #dialogs = inject(Dialogs)
  readonly #feedback = inject(Feedback)

  readonly service = input.required<Package>()
  readonly peers = input.required<Peer[]>()
  readonly outward = input(false, { transform: booleanAttribute })

  protected readonly t = t
  protected readonly heading = computed(() =>
    t(this.outward() ? 'isolation.reaches' : 'isolation.reached-by'),
  )
  protected readonly rows = computed(() =>
    this.peers().flatMap((peer) => {
      const other = this.#packages.find(peer.id)
      if (!other) return []
      const pair = this.#pairWith(other)
      const titles = { from: pair.from.manifest.title, to: pair.to.manifest.title }
      return { ...peer, icon: other.icon, pair, titles }
    }),
  )
  protected readonly candidates = computed(() => {
    const taken = [this.service(), ...this.peers()].map(({ id }) => id)
    return this.#packages.all().filter(({ id }) => !taken.includes(id))
  })

  protected allow(): void {
    const label = t(this.outward() ? 'isolation.allow-reach' : 'isolation.allow-reached')
    const options = this.candidates().map((other) => ({
      value: this.#pairWith(other),
      label: other.manifest.title,
    }))
    this.#dialogs.open(AllowDialog, label, { options })
  }

  protected async revoke({ from, to }: Pair): Promise<void> {
    const params = { from: from.id, to: to.id, allowed: false }
    await this.#feedback.attempt(() => this.#api.call('package.set-access', params))
  }

  #pairWith(other: Package): Pair {
    const own = this.service()
    return this.outward() ? { from: own, to: other } : { from: other, to: own }
  }
}
