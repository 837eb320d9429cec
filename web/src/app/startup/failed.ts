import { Component, computed, inject, input, linkedSignal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import type { Diagnosis } from '#src/server/startup/diagnosis'
import { Api } from '../api/api.ts'
import { formatDateTime } from '../i18n/format.ts'
import { Operation } from '../ui/operation.ts'
import { Problem } from '../ui/problem.ts'
import { SoloPage } from '../ui/solo-page.ts'
import { t } from './messages.ts'

/** It uses no icon, because the server may have exited before one could be loaded. */
@Component({
  selector: 'croft-failed',
  imports: [Problem, SoloPage, TuiButton, TuiButtonLoading],
  template: `
    <croft-solo-page [heading]="t('startup.failed')" [description]="lastAttempt()">
      <section class="stack cause" role="alert">
        <h2>{{ t('startup.cause') }}</h2>
        <p class="lines">{{ diagnosis().cause }}</p>
      </section>
      <section class="stack">
        <h2>{{ t('startup.remedy') }}</h2>
        <p class="lines">{{ diagnosis().remedy }}</p>
      </section>
      <croft-problem [error]="operation.error()" />
      @if (diagnosis().canRetry) {
        <button tuiButton type="button" [loading]="asked()" (click)="retry()">
          {{ t('startup.retry') }}
        </button>
      } @else {
        <p class="muted">{{ t('startup.start-there') }}</p>
      }
    </croft-solo-page>
  `,
  styles: `
    :host {
      --width: 38rem;
    }
    section {
      gap: 0.375rem;
    }
    .cause {
      padding: 1rem;
      border-radius: var(--tui-radius-l);
      background: var(--tui-status-negative-pale);

      h2 {
        color: var(--tui-text-negative);
      }
    }
  `,
})
export class Failed {
  readonly #api = inject(Api)
  readonly #time = computed(() => this.diagnosis().time)

  readonly diagnosis = input.required<Diagnosis>()

  protected readonly t = t
  protected readonly operation = new Operation()
  protected readonly lastAttempt = computed(() =>
    t('startup.last-attempt', { time: formatDateTime(this.#time()) }),
  )
  /** From a retry until that has failed too. */
  protected readonly asked = linkedSignal({ source: this.#time, computation: () => false })

  protected async retry(): Promise<void> {
    if (this.asked()) return
    this.asked.set(true)
    if (!(await this.operation.run(() => this.#api.call('diagnostic.restart')))) {
      this.asked.set(false)
    }
  }
}
