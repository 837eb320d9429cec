import { Component, computed, inject, input } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { now } from '../i18n/clock.ts'
import { formatAgo } from '../i18n/format.ts'
import { ConditionPill } from '../packages/condition-pill.ts'
import { Controls } from '../packages/controls.ts'
import { t as tPackage } from '../packages/messages.ts'
import { OpenButton } from '../packages/open-button.ts'
import { PackageIcon } from '../packages/package-icon.ts'
import { isServing, type Package } from '../packages/package.ts'
import { showTitle } from '../ui/title.ts'
import { t } from './messages.ts'

/** What a service is, how it is doing, and the buttons that change that. */
@Component({
  selector: 'croft-service-header',
  imports: [ConditionPill, OpenButton, PackageIcon, TuiButton],
  template: `
    @let it = service();
    <div class="identity grow">
      <croft-package-icon [icon]="it.icon" />
      <div class="grow">
        <h1>{{ it.manifest.title }}</h1>
        <div class="row">
          <croft-condition-pill role="status" [condition]="it.condition" />
          <span class="muted">{{ facts() }}</span>
        </div>
      </div>
    </div>
    @if (it.stateInfo.state === 'installed') {
      <div class="row buttons">
        @if (isServing(it)) {
          <croft-open-button [service]="it" />
        }
        <!-- One button for both, so that the keyboard's focus stays on it. -->
        <button
          tuiButton
          type="button"
          size="m"
          [appearance]="isWanted() ? 'secondary-grayscale' : 'primary'"
          [iconStart]="isWanted() ? '@tui.square' : '@tui.play'"
          [disabled]="it.condition === 'blocked'"
          (click)="isWanted() ? controls.stop(it) : controls.request('start', it.id)"
        >
          {{ tPackage(isWanted() ? 'package.stop' : 'package.start') }}
        </button>
        @if (isWanted()) {
          <button
            tuiButton
            type="button"
            size="m"
            appearance="secondary-grayscale"
            iconStart="@tui.rotate-cw"
            (click)="controls.request('restart', it.id)"
          >
            {{ tPackage('package.restart') }}
          </button>
        }
      </div>
    }
  `,
  styles: `
    :host {
      display: flex;
      flex-wrap: wrap;
      align-items: center;
      gap: 1rem;
    }
    .identity {
      display: flex;
      align-items: center;
      gap: 1.125rem;
      min-inline-size: min(20rem, 100%);
    }
    croft-package-icon {
      --size: 4.25rem;
    }
    h1 {
      margin-block-end: 0.375rem;
    }
    .row {
      gap: 0.5rem;
    }
    @media (width < 30rem) {
      .buttons,
      .buttons button {
        flex-grow: 1;
      }
    }
  `,
})
export class ServiceHeader {
  readonly service = input.required<Package>()

  protected readonly tPackage = tPackage
  protected readonly isServing = isServing
  protected readonly controls = inject(Controls)
  protected readonly isWanted = computed(() => this.service().statusInfo.desired.main !== 'stopped')

  protected readonly facts = computed(() => {
    const { manifest, statusInfo } = this.service()
    if (statusInfo.started === null) return manifest.version
    const ago = formatAgo(statusInfo.started, now())
    return `${manifest.version} · ${t('service.started', { ago })}`
  })

  constructor() {
    showTitle(() => this.service().manifest.title)
  }
}
