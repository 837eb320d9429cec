import { Component, computed, effect, inject, untracked } from '@angular/core'
import { TuiLoader } from '@taiga-ui/core'
import { State } from '../api/state.ts'
import { Session } from '../session/session.ts'
import { StartupWatch } from '../startup/watch.ts'
import { currentPhase } from '../ui/progress.ts'
import { t } from './messages.ts'

/** Says so while the server is away. It uses no icon, because none could be loaded then. */
@Component({
  selector: 'croft-connection-banner',
  imports: [TuiLoader],
  host: { role: 'status' },
  template: `
    @if (text(); as text) {
      <div><tui-loader size="s" [inheritColor]="true" />{{ text }}</div>
    }
  `,
  styles: `
    :host {
      position: sticky;
      inset-block-start: 0;
      z-index: 2;
      display: block;
    }
    div {
      display: flex;
      align-items: center;
      justify-content: center;
      gap: 0.75rem;
      padding: 0.625rem 1rem;
      font: var(--tui-typography-body-s);
      font-weight: 600;
      color: #2b1d00;
      background: #f6c95f;
    }
    tui-loader {
      flex: none;
    }
  `,
})
export class ConnectionBanner {
  readonly #state = inject(State)
  readonly #watch = inject(StartupWatch)

  protected readonly text = computed(() => {
    const seen = this.#state.connected() ? null : this.#watch.latest()
    const phase = seen?.state === 'initializing' && currentPhase(seen.progress)
    if (phase) return t('shell.starting', { phase })
    const { shuttingDown, restarting } = this.#state.server().statusInfo
    if (shuttingDown) return t('shell.shutting-down')
    if (restarting) return t('shell.restarting')
    return this.#state.connected() ? null : t('shell.lost')
  })

  constructor() {
    const session = inject(Session)
    // A start leaves the page as it is, with all that was typed. A failure takes its place.
    effect((onCleanup) => {
      if (this.#state.connected()) return
      const follow = (): (() => void) =>
        this.#watch.follow(({ state }) => (state === 'error' ? session.refresh() : undefined))
      onCleanup(untracked(follow))
    })
  }
}
