import {
  booleanAttribute,
  Component,
  computed,
  effect,
  inject,
  input,
  signal,
  untracked,
} from '@angular/core'
import { Router, RouterLink, type Params } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { Backups, isUnfinished } from '../backups/backups.ts'
import { focusHeadingAtEach } from '../setup/focus-heading.ts'
import { t as tSetup } from '../setup/messages.ts'
import { RESTORE_STEPS, StepMarks } from '../setup/step-marks.ts'
import { t as tTrust } from '../trust/messages.ts'
import { Trust } from '../trust/trust.ts'
import { SoloPage } from '../ui/solo-page.ts'
import { FoundStep } from './found-step.ts'
import { JobStep } from './job-step.ts'
import { t } from './messages.ts'
import { TargetStep } from './target-step.ts'

/**
 * Restores a whole server. The certificate changes midway, which can cut the page off, so it loads
 * nothing later and keeps its place in the address: a reload leads back to the job.
 */
@Component({
  selector: 'croft-recovery',
  imports: [FoundStep, JobStep, RouterLink, SoloPage, StepMarks, TargetStep, Trust, TuiButton],
  template: `
    <croft-solo-page [heading]="texts().heading" [description]="texts().description">
      @if (setup()) {
        <croft-step-marks above [steps]="steps" [step]="step()" />
      }
      @if (step() === 'trust') {
        <croft-trust />
        <a tuiButton routerLink="/">{{ tSetup('setup.continue') }}</a>
        <p class="muted">{{ tSetup('setup.trust-later') }}</p>
      } @else if (shownJob(); as job) {
        <croft-job-step
          [job]="job"
          (back)="go({ job: null, target: job.targetId })"
          (done)="leave('/')"
        />
      } @else if (targetId(); as targetId) {
        <croft-found-step
          [targetId]="targetId"
          (back)="setup() ? go({ target: null }) : leave('/backups/points')"
          (starting)="go({ settings: $event.settings || null })"
          (started)="go({ job: $event })"
        />
      } @else {
        <croft-target-step
          [skip]="t(setup() ? 'recovery.fresh' : 'recovery.leave')"
          (skipped)="leave(setup() ? '/' : '/backups')"
          (opened)="go({ target: $event })"
        />
      }
    </croft-solo-page>
  `,
  styles: `
    :host {
      --width: 36rem;
    }
    p {
      margin-block-start: -0.5rem;
      text-align: center;
    }
  `,
})
export default class Recovery {
  readonly #backups = inject(Backups)
  readonly #router = inject(Router)

  /** Whether this goes on from the first run's wizard. Like the other inputs, it is in the address. */
  readonly setup = input(false, { transform: booleanAttribute })
  readonly target = input<string>()
  readonly job = input<string>()
  /** Whether the job restores the server's settings, and so its certificate. */
  readonly settings = input(false, { transform: booleanAttribute })

  readonly #isLeaving = signal(false)

  protected readonly t = t
  protected readonly tSetup = tSetup
  protected readonly steps = RESTORE_STEPS
  protected readonly targetId = computed(
    () => this.#backups.targets().find(({ name }) => name === this.target())?.name,
  )
  /** Also one whose id has not reached the address. */
  protected readonly shownJob = computed(() => {
    const restores = this.#backups.jobs().filter(({ kind }) => kind === 'restore')
    return restores.find(({ id }) => id === this.job()) ?? restores.find(isUnfinished)
  })
  protected readonly step = computed(() => {
    if (this.#isLeaving()) return 'trust'
    if (this.shownJob()) return 'job'
    return this.targetId() ? 'found' : 'target'
  })
  protected readonly texts = computed(() => {
    const step = this.step()
    if (step === 'trust') {
      const wasRestored = this.settings() && this.shownJob()?.status === 'succeeded'
      const description = wasRestored ? t('recovery.trust-text') : tTrust('trust.description')
      return { heading: tTrust('trust.heading'), description }
    }
    const status = this.shownJob()?.status ?? 'running'
    const name = step !== 'job' ? step : status === 'waiting' ? 'running' : status
    return { heading: t(`recovery.${name}`), description: t(`recovery.${name}-text`) }
  })

  constructor() {
    focusHeadingAtEach(computed(() => this.texts().heading))
    effect(() => {
      const id = this.shownJob()?.id
      if (id !== undefined && id !== this.job()) untracked(() => this.go({ job: id }))
    })
  }

  protected go(queryParams: Params): void {
    void this.#router.navigate([], { queryParams, queryParamsHandling: 'merge', replaceUrl: true })
  }

  /** By way of the certificate, if this device may not trust it yet. */
  protected leave(url: string): void {
    if (this.setup() || this.settings()) this.#isLeaving.set(true)
    else void this.#router.navigateByUrl(url)
  }
}
