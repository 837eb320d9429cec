import { Component, computed, inject, input, output } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Problem } from '../ui/problem.ts'
import { Consent, reasonOf } from './consent.ts'
import { t } from './messages.ts'

/** Why an install failed. If that was for lack of room for a snapshot, it offers to go without. */
@Component({
  selector: 'croft-install-problem',
  imports: [Problem, TuiButton],
  template: `
    <croft-problem [error]="error()">
      @if (lacksRoom()) {
        <button tuiButton type="button" size="s" appearance="outline-grayscale" (click)="waive()">
          {{ t('market.no-snapshot') }}
        </button>
      }
    </croft-problem>
  `,
  styles: `
    :host {
      display: contents;
    }
  `,
})
export class InstallProblem {
  readonly #consent = inject(Consent)

  readonly error = input.required<unknown>()
  readonly waived = output()

  protected readonly t = t
  protected readonly lacksRoom = computed(() => reasonOf(this.error()) === 'no-room')

  protected async waive(): Promise<void> {
    if (await this.#consent.toNoSnapshot()) this.waived.emit()
  }
}
