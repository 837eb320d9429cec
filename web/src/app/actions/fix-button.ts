import { Component, inject, input } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../api/api.ts'
import { Controls } from '../packages/controls.ts'
import { Packages } from '../packages/packages.ts'
import { Feedback } from '../ui/feedback.ts'
import { t } from './messages.ts'
import type { Obstacle } from './obstacle.ts'

/** Removes what keeps an action from running, or leads to where that is done. */
@Component({
  selector: 'croft-fix-button',
  imports: [RouterLink, TuiButton],
  host: { '[style.display]': '"contents"' },
  template: `
    @switch (fix()) {
      @case ('install') {
        <a tuiButton size="s" appearance="secondary" [routerLink]="['/marketplace', packageId()]">
          {{ t('action.install') }}
        </a>
      }
      @case ('view') {
        <a tuiButton size="s" appearance="secondary" [routerLink]="['/services', packageId()]">
          {{ t('action.view') }}
        </a>
      }
      @case ('stop') {
        <button tuiButton type="button" size="s" appearance="secondary" (click)="stop()">
          {{ t('action.stop') }}
        </button>
      }
      @default {
        <button tuiButton type="button" size="s" appearance="secondary" (click)="start()">
          {{ t('action.start') }}
        </button>
      }
    }
  `,
})
export class FixButton {
  readonly #api = inject(Api)
  readonly #controls = inject(Controls)
  readonly #feedback = inject(Feedback)
  readonly #packages = inject(Packages)

  readonly packageId = input.required<string>()
  readonly fix = input.required<NonNullable<Obstacle['fix']>>()

  protected readonly t = t

  protected start(): void {
    const params = { id: this.packageId(), force: this.fix() === 'force-start' }
    void this.#feedback.attempt(() => this.#api.call('package.start', params))
  }

  protected stop(): void {
    const service = this.#packages.find(this.packageId())
    if (service) void this.#controls.stop(service)
  }
}
