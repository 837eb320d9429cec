import { Component, computed, inject, input } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { TuiProgressBar } from '@taiga-ui/kit'
import { pendingChecks } from '#src/package/abi/condition'
import { localized } from '../i18n/format.ts'
import { ConditionPill } from '../packages/condition-pill.ts'
import { Controls } from '../packages/controls.ts'
import { t as tPackage } from '../packages/messages.ts'
import { OpenButton } from '../packages/open-button.ts'
import { PackageIcon } from '../packages/package-icon.ts'
import { isServing, type Package } from '../packages/package.ts'
import { currentPhase, fractionOf } from '../ui/progress.ts'
import { t } from './messages.ts'

/** One service on the home page. The whole tile leads to its page. */
@Component({
  selector: 'croft-tile',
  imports: [ConditionPill, OpenButton, PackageIcon, RouterLink, TuiButton, TuiProgressBar],
  host: { class: 'card' },
  template: `
    @let it = service();
    <div class="top">
      <croft-package-icon [icon]="it.icon" />
      <div class="grow">
        <h2 class="truncate">
          <a [routerLink]="['/services', it.id]">{{ it.manifest.title }}</a>
        </h2>
        <p class="muted description">{{ localized(it.manifest.description.short) }}</p>
      </div>
    </div>
    <div class="bottom">
      <div class="grow">
        <croft-condition-pill [condition]="it.condition" />
        <p class="muted truncate" [class.trouble]="inTrouble()">{{ detail() }}</p>
      </div>
      @if (isServing(it)) {
        <croft-open-button size="s" appearance="secondary" [service]="it" />
      } @else if (it.condition === 'stopped') {
        <button
          tuiButton
          type="button"
          size="s"
          appearance="secondary-grayscale"
          iconStart="@tui.play"
          [attr.aria-label]="tPackage('package.start-named', { title: it.manifest.title })"
          (click)="controls.request('start', it.id)"
        >
          {{ tPackage('package.start') }}
        </button>
      }
    </div>
    @if (it.progress) {
      <progress
        tuiProgressBar
        size="xs"
        [attr.value]="fractionOf(it.progress)"
        [attr.aria-label]="it.manifest.title"
      ></progress>
    }
  `,
  styleUrl: 'tile.less',
})
export class Tile {
  readonly service = input.required<Package>()

  protected readonly tPackage = tPackage
  protected readonly localized = localized
  protected readonly isServing = isServing
  protected readonly fractionOf = fractionOf
  protected readonly controls = inject(Controls)

  protected readonly inTrouble = computed(() =>
    ['error', 'unhealthy'].includes(this.service().condition),
  )

  /** What most needs saying about its condition. */
  protected readonly detail = computed(() => {
    const { progress, statusInfo, condition } = this.service()
    if (progress) return currentPhase(progress)
    if (statusInfo.error) return statusInfo.error.details
    const pending = pendingChecks(statusInfo)
    const check = pending.find(({ result }) => result === 'failure') ?? pending[0]
    if (check) return check.message ? `${check.name}: ${check.message}` : check.name
    const hasChecks = Object.keys(statusInfo.health).length > 0
    return condition === 'running' && hasChecks ? t('home.healthy') : null
  })
}
