import { afterRenderEffect, Component, computed, ElementRef, inject } from '@angular/core'
import { takeUntilDestroyed } from '@angular/core/rxjs-interop'
import { NavigationEnd, Router, RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { Suggestions } from '../packages/suggestions.ts'
import { Session } from '../session/session.ts'
import { t as tTrust } from '../trust/messages.ts'
import { Trust } from '../trust/trust.ts'
import { SoloPage } from '../ui/solo-page.ts'
import { AccountStep } from './account-step.ts'
import { t } from './messages.ts'
import { Setup, STEPS } from './setup.ts'
import { WelcomeStep } from './welcome-step.ts'

/** The first run: from the setup code to a first service. */
@Component({
  selector: 'croft-wizard',
  imports: [AccountStep, RouterLink, SoloPage, Suggestions, Trust, TuiButton, WelcomeStep],
  providers: [Setup],
  template: `
    <croft-solo-page [heading]="texts().heading" [description]="texts().description">
      <div above class="steps" role="img" [attr.aria-label]="position()">
        @for (each of steps; track each) {
          <span [class.reached]="$index <= steps.indexOf(step())"></span>
        }
      </div>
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
    .steps {
      display: flex;
      justify-content: center;
      gap: 0.375rem;
    }
    .steps span {
      inline-size: 2.5rem;
      block-size: 0.25rem;
      border-radius: 1rem;
      background: var(--tui-background-neutral-2);
    }
    .steps .reached {
      background: var(--tui-background-accent-1);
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
  protected readonly t = t
  protected readonly steps = STEPS
  protected readonly session = inject(Session)
  protected readonly step = inject(Setup).step

  protected readonly position = computed(() =>
    t('setup.step', { step: STEPS.indexOf(this.step()) + 1, steps: STEPS.length }),
  )
  protected readonly texts = computed(() => {
    const step = this.step()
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

    // The button that led here is gone, and a screen reader should say where this is.
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement
    afterRenderEffect(() => {
      this.step()
      host.querySelector('h1')?.focus()
    })
  }
}
