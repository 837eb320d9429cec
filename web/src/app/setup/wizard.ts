import { Component, computed, inject } from '@angular/core'
import { takeUntilDestroyed } from '@angular/core/rxjs-interop'
import { NavigationEnd, Router, RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { Suggestions } from '../packages/suggestions.ts'
import { Session } from '../session/session.ts'
import { t as tTrust } from '../trust/messages.ts'
import { Trust } from '../trust/trust.ts'
import { SoloPage } from '../ui/solo-page.ts'
import { AccountStep } from './account-step.ts'
import { focusHeadingAtEach } from './focus-heading.ts'
import { t } from './messages.ts'
import { Setup } from './setup.ts'
import { FRESH_STEPS, RESTORE_STEPS, StepMarks } from './step-marks.ts'
import { WelcomeStep } from './welcome-step.ts'

/** The first run: from the setup code to a first service. */
@Component({
  selector: 'croft-wizard',
  imports: [
    AccountStep,
    RouterLink,
    SoloPage,
    StepMarks,
    Suggestions,
    Trust,
    TuiButton,
    WelcomeStep,
  ],
  providers: [Setup],
  template: `
    <croft-solo-page [heading]="texts().heading" [description]="texts().description">
      <croft-step-marks above [steps]="steps()" [step]="step()" />
      @switch (step()) {
        @case ('welcome') {
          <croft-welcome-step />
        }
        @case ('account') {
          <croft-account-step />
        }
        @case ('trust') {
          <croft-trust />
          <button tuiButton type="button" (click)="step.set('first')">
            {{ t('setup.continue') }}
          </button>
          <p class="muted">{{ t('setup.trust-later') }}</p>
        }
        @case ('first') {
          <croft-suggestions [count]="4" />
          <div class="row">
            <button
              tuiButton
              type="button"
              appearance="secondary-grayscale"
              (click)="session.refresh()"
            >
              {{ t('setup.skip') }}
            </button>
            <a tuiButton routerLink="/marketplace">{{ t('setup.browse') }}</a>
          </div>
        }
      }
    </croft-solo-page>
  `,
  styles: `
    :host {
      --width: 36rem;
    }
    a {
      flex-grow: 1;
    }
    p {
      margin-block-start: -0.5rem;
      text-align: center;
    }
  `,
})
export default class Wizard {
  readonly #setup = inject(Setup)

  protected readonly t = t
  protected readonly session = inject(Session)
  protected readonly step = this.#setup.step

  protected readonly steps = computed(() => (this.#setup.restores() ? RESTORE_STEPS : FRESH_STEPS))
  protected readonly texts = computed(() => {
    const step = this.step() === 'account' && this.#setup.restores() ? 'new-password' : this.step()
    return step === 'trust'
      ? { heading: tTrust('trust.heading'), description: tTrust('trust.description') }
      : { heading: t(`setup.${step}`), description: t(`setup.${step}-text`) }
  })

  constructor() {
    // The wizard stands in for every page, until a link of its last step is followed.
    inject(Router)
      .events.pipe(takeUntilDestroyed())
      .subscribe((event) => {
        if (event instanceof NavigationEnd && this.step() === 'first') void this.session.refresh()
      })

    focusHeadingAtEach(this.step)
  }
}
