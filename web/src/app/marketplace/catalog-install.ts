import { Component, computed, inject, input, linkedSignal, resource, signal } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { CroftError } from '#src/core/error'
import type { Listing } from '#src/server/marketplace/listing'
import { Api } from '../api/api.ts'
import { Packages } from '../packages/packages.ts'
import { Operation } from '../ui/operation.ts'
import { changeTo } from './change.ts'
import { Consent, isNewKey } from './consent.ts'
import { InstallProblem } from './install-problem.ts'
import { InstallProgress } from './install-progress.ts'
import { ListingHeader } from './listing-header.ts'
import { t } from './messages.ts'

/** Installs a package of the catalog. The server does the work, whatever becomes of this page. */
@Component({
  selector: 'croft-catalog-install',
  imports: [
    InstallProblem,
    InstallProgress,
    ListingHeader,
    RouterLink,
    TuiButton,
    TuiButtonLoading,
  ],
  template: `
    <croft-listing-header [listing]="listing()">
      <ng-container ngProjectAs="[buttons]">
        @if (present()?.stateInfo?.state === 'installed') {
          <a
            tuiButton
            size="m"
            [appearance]="change() === 'update' ? 'secondary' : 'primary'"
            [routerLink]="['/services', listing().id]"
          >
            {{ t('market.go-to-service') }}
          </a>
        }
        <!-- One button throughout, so that it keeps the keyboard's focus. -->
        <button
          tuiButton
          type="button"
          size="m"
          [appearance]="isInviting() ? 'primary' : 'secondary'"
          [disabled]="present()?.condition === 'removing'"
          [loading]="operation.busy() || cancelling()"
          (click)="progress() ? cancel() : install()"
        >
          {{ label() }}
        </button>
      </ng-container>
      @if (progress(); as progress) {
        <croft-install-progress [progress]="progress" [hint]="t('market.goes-on')" />
      }
      <croft-install-problem
        [error]="operation.error() ?? failure()"
        (waived)="install({ waiveSnapshot: true })"
      />
    </croft-listing-header>
  `,
})
export class CatalogInstall {
  readonly #api = inject(Api)
  readonly #consent = inject(Consent)
  readonly #packages = inject(Packages)

  readonly listing = input.required<Listing>()

  protected readonly t = t
  protected readonly operation = new Operation()
  protected readonly present = computed(() => this.#packages.find(this.listing().id))
  protected readonly progress = computed(() => this.present()?.progress ?? null)
  protected readonly change = computed(() =>
    changeTo(this.listing().version, this.present()?.manifest.version),
  )
  protected readonly label = computed(() =>
    this.progress() ? t('market.cancel') : t(`market.${this.change()}`),
  )
  protected readonly isInviting = computed(
    () => !this.progress() && ['install', 'update'].includes(this.change()),
  )

  /** Counted, because an install can fail before this page has shown it at work. */
  readonly #attempts = signal(0)
  readonly #isAtWork = computed(() => this.progress() !== null)
  /** Until all has been undone. */
  protected readonly cancelling = linkedSignal({ source: this.#isAtWork, computation: () => false })
  readonly #outcome = resource({
    params: () =>
      this.#isAtWork() ? undefined : { id: this.listing().id, attempt: this.#attempts() },
    loader: ({ params: { id }, abortSignal: signal }) =>
      this.#api.call('package.install-failure', { id }, { signal }),
  })
  protected readonly failure = computed(() => {
    const outcome = this.#outcome.hasValue() ? this.#outcome.value() : null
    return outcome && new CroftError('InstallFailed', outcome.details, { info: outcome.info })
  })

  protected async install({ waiveSnapshot } = { waiveSnapshot: false }): Promise<void> {
    const listing = this.listing()
    const { id, version } = listing
    const reinstall = this.change() !== 'update' && !!this.present()
    const request = { id, version, reinstall, waiveSnapshot }
    await this.operation.run(async () => {
      if (!(await this.#consent.toChange(this.change(), listing))) return
      await this.#api.call('package.install', request).catch(async (error: unknown) => {
        if (!isNewKey(error)) throw error
        if (!(await this.#consent.toNewKey(listing))) return
        await this.#api.call('package.install', { ...request, trustNewKey: true })
      })
      this.#attempts.update((count) => count + 1)
    })
  }

  protected async cancel(): Promise<void> {
    const { id } = this.listing()
    if (this.cancelling()) return
    this.cancelling.set(true)
    if (!(await this.operation.run(() => this.#api.call('package.cancel-install', { id })))) {
      this.cancelling.set(false)
    }
  }
}
