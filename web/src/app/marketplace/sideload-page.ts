import { Component, computed, inject } from '@angular/core'
import { TuiButton, TuiNotification } from '@taiga-ui/core'
import { CroftError } from '#src/core/error'
import type { Inspection } from '#src/server/marketplace/inspect'
import { formatBytes } from '../i18n/format.ts'
import { Packages } from '../packages/packages.ts'
import { PageHeader } from '../ui/page-header.ts'
import { Problem } from '../ui/problem.ts'
import { BackLink } from './back-link.ts'
import { changeTo, type Change } from './change.ts'
import { Consent, isNewKey } from './consent.ts'
import { FileZone } from './file-zone.ts'
import { InstallProblem } from './install-problem.ts'
import { InstallProgress } from './install-progress.ts'
import { ListingDetails } from './listing-details.ts'
import { ListingHeader } from './listing-header.ts'
import { t as market } from './messages.ts'
import { t } from './sideload-messages.ts'
import { Sideload } from './sideload.ts'

@Component({
  selector: 'croft-sideload-page',
  imports: [
    BackLink,
    FileZone,
    InstallProblem,
    InstallProgress,
    ListingDetails,
    ListingHeader,
    PageHeader,
    Problem,
    TuiButton,
    TuiNotification,
  ],
  host: { class: 'stack' },
  template: `
    <croft-back-link />
    @if (sideload.inspection(); as listing) {
      <croft-listing-header [listing]="listing">
        <ng-container ngProjectAs="[buttons]">
          @if (!sideload.progress()) {
            <button tuiButton type="button" size="m" appearance="flat" (click)="sideload.clear()">
              {{ t('sideload.another') }}
            </button>
          }
          <button
            tuiButton
            type="button"
            size="m"
            [appearance]="sideload.progress() ? 'secondary' : 'primary'"
            [disabled]="!sideload.progress() && isChanging(listing)"
            (click)="sideload.progress() ? sideload.cancel() : install(listing)"
          >
            {{ label(listing) }}
          </button>
        </ng-container>
        @if (sideload.progress(); as progress) {
          <croft-install-progress [progress]="progress" [hint]="t('sideload.keep-open')" />
        } @else {
          <div tuiNotification size="m" [appearance]="listing.newKey ? 'warning' : 'info'">
            <p class="lines">{{ origin() }}</p>
            <p>
              {{ listing.newKey ? consent.newKeyWarning(listing.id) : t('sideload.unvetted') }}
            </p>
          </div>
        }
        <croft-install-problem
          [error]="sideload.error()"
          (waived)="upload(listing, { waiveSnapshot: true })"
        />
      </croft-listing-header>
      <croft-listing-details [listing]="listing" />
    } @else {
      <croft-page-header
        [heading]="market('market.from-file')"
        [description]="t('sideload.description')"
      />
      <croft-problem [error]="sideload.error()" />
      <croft-file-zone />
    }
  `,
  styles: `
    .lines {
      font-weight: 600;
    }
  `,
})
export default class SideloadPage {
  readonly #packages = inject(Packages)

  protected readonly t = t
  protected readonly market = market
  protected readonly consent = inject(Consent)
  protected readonly sideload = inject(Sideload)
  protected readonly origin = computed(() => {
    const file = this.sideload.file()
    return file && `${file.name} · ${formatBytes(file.size)}`
  })

  /** Such as while an install that was cancelled is being undone. */
  protected isChanging({ id }: Inspection): boolean {
    return (this.#packages.find(id)?.stateInfo.state ?? 'installed') !== 'installed'
  }

  protected label(listing: Inspection): string {
    return market(this.sideload.progress() ? 'market.cancel' : `market.${this.#change(listing)}`)
  }

  protected async install(listing: Inspection): Promise<void> {
    const isAgreed = await this.consent
      .toChange(this.#change(listing), listing)
      .catch((error: unknown) => {
        this.sideload.error.set(CroftError.from(error))
        return false
      })
    if (!isAgreed) return
    if (listing.newKey && !(await this.consent.toNewKey(listing))) return
    await this.upload(listing, { waiveSnapshot: false })
  }

  /** Once all other questions have been answered. */
  protected async upload(
    listing: Inspection,
    { waiveSnapshot }: { waiveSnapshot: boolean },
  ): Promise<void> {
    // Another file may have been dropped while a question was open.
    if (this.sideload.inspection() !== listing) return
    await this.sideload.install({ trustNewKey: listing.newKey, waiveSnapshot })
    if (!isNewKey(this.sideload.error())) return
    // What is installed has changed since the file was looked at.
    this.sideload.error.set(null)
    this.sideload.inspection.set({ ...listing, newKey: true })
  }

  #change({ id, version }: Inspection): Change {
    return changeTo(version, this.#packages.find(id)?.manifest.version)
  }
}
