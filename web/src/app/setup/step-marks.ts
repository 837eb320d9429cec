import { Component, computed, input } from '@angular/core'
import { t } from './messages.ts'

export const FRESH_STEPS = ['welcome', 'account', 'trust', 'first'] as const

/** Trust comes last, because the restore replaces the certificate. */
export const RESTORE_STEPS = ['welcome', 'account', 'target', 'found', 'job', 'trust'] as const

/** How far a wizard has come. */
@Component({
  selector: 'croft-step-marks',
  host: { role: 'img', '[attr.aria-label]': 'label()' },
  template: `
    @for (each of steps(); track each) {
      <span [class.reached]="$index <= index()"></span>
    }
  `,
  styles: `
    :host {
      display: flex;
      justify-content: center;
      gap: 0.375rem;
    }
    span {
      inline-size: 2.5rem;
      block-size: 0.25rem;
      border-radius: 1rem;
      background: var(--tui-background-neutral-2);
    }
    .reached {
      background: var(--tui-background-accent-1);
    }
  `,
})
export class StepMarks {
  readonly steps = input.required<readonly string[]>()
  readonly step = input.required<string>()

  protected readonly index = computed(() => this.steps().indexOf(this.step()))
  protected readonly label = computed(() =>
    t('setup.step', { step: this.index() + 1, steps: this.steps().length }),
  )
}
