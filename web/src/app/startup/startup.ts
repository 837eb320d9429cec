import { Component, computed, DestroyRef, inject, signal } from '@angular/core'
import type { CroftError } from '#src/core/error'
import { Session } from '../session/session.ts'
import { Problem } from '../ui/problem.ts'
import { SoloPage } from '../ui/solo-page.ts'
import { Failed } from './failed.ts'
import { t } from './messages.ts'
import { Starting } from './starting.ts'
import { StartupWatch } from './watch.ts'

/** Both pages come in one file, since a server that has failed may be gone before a second loads. */
@Component({
  selector: 'croft-startup',
  imports: [Failed, Problem, SoloPage, Starting],
  template: `
    @if (diagnosis(); as diagnosis) {
      <croft-failed [diagnosis]="diagnosis" />
    } @else if (seen()?.state === 'running' && refusal()) {
      <croft-solo-page [heading]="t('startup.cut-off')" [description]="t('startup.cut-off-why')">
        <croft-problem [error]="refusal()" />
      </croft-solo-page>
    } @else {
      <croft-starting [progress]="progress()" [silent]="seen()?.state === 'silent'" />
    }
  `,
})
export default class Startup {
  readonly #watch = inject(StartupWatch)

  protected readonly t = t
  /** Why this page is still here although the server runs. */
  protected readonly refusal = signal<CroftError | null>(null)
  protected readonly seen = this.#watch.latest
  protected readonly diagnosis = computed(() => {
    const seen = this.seen()
    return seen?.state === 'error' ? seen.diagnosis : null
  })
  protected readonly progress = computed(() => {
    const seen = this.seen()
    return seen?.state === 'initializing' ? seen.progress : null
  })

  constructor() {
    const session = inject(Session)
    const stop = this.#watch.follow(async ({ state }) => {
      if (state === 'running') await session.refresh()
      this.refusal.set(state === 'running' ? session.failure() : null)
    })
    inject(DestroyRef).onDestroy(stop)
  }
}
