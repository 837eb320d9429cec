import { Component, DestroyRef, inject } from '@angular/core'
import { Session } from '../session/session.ts'
import { StartupWatch } from '../startup/watch.ts'
import { Problem } from '../ui/problem.ts'
import { SoloPage } from '../ui/solo-page.ts'
import { t } from './messages.ts'

/** Stands in for every page while the tunnel cannot be reached. */
@Component({
  selector: 'croft-waiting',
  imports: [Problem, SoloPage],
  template: `
    <croft-solo-page [heading]="t('tunnel.waiting')" [description]="t('tunnel.waiting-why')">
      <croft-problem [error]="session.failure()" />
    </croft-solo-page>
  `,
})
export class Waiting {
  protected readonly t = t
  protected readonly session = inject(Session)

  constructor() {
    const stop = inject(StartupWatch).follow(({ state }) =>
      state === 'running' ? this.session.refresh() : undefined,
    )
    inject(DestroyRef).onDestroy(stop)
  }
}
