import { Component, computed, DestroyRef, inject } from '@angular/core'
import { Session } from '../session/session.ts'
import { Failed } from './failed.ts'
import { Starting } from './starting.ts'
import { StartupWatch } from './watch.ts'

/** Both pages come in one file, since a server that has failed may be gone before a second loads. */
@Component({
  selector: 'croft-startup',
  imports: [Failed, Starting],
  template: `
    @if (diagnosis(); as diagnosis) {
      <croft-failed [diagnosis]="diagnosis" />
    } @else {
      <croft-starting [progress]="progress()" [silent]="seen()?.state === 'silent'" />
    }
  `,
})
export default class Startup {
  readonly #watch = inject(StartupWatch)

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
    const stop = this.#watch.follow(({ state }) =>
      state === 'running' ? session.refresh() : undefined,
    )
    inject(DestroyRef).onDestroy(stop)
  }
}
