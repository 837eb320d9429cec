import { Component, computed, effect, inject, untracked } from '@angular/core'
import { State } from '../api/state.ts'
import { Session } from '../session/session.ts'
import { StartupWatch } from '../startup/watch.ts'
import { currentPhase } from '../ui/progress.ts'
import { Frame } from './frame.ts'
import { t } from './messages.ts'

const SECTIONS = [
  { path: '/', covers: /^\/($|[?#]|services\/)/, icon: '@tui.layout-grid', label: 'shell.home' },
  {
    path: '/marketplace',
    covers: /^\/marketplace/,
    icon: '@tui.store',
    label: 'shell.marketplace',
  },
  { path: '/backups', covers: /^\/backups/, icon: '@tui.archive', label: 'shell.backups' },
  {
    path: '/notifications',
    covers: /^\/notifications/,
    icon: '@tui.bell',
    label: 'shell.notifications',
  },
  { path: '/system', covers: /^\/system/, icon: '@tui.settings', label: 'shell.system' },
] as const

/** The frame of the server's pages. */
@Component({
  selector: 'croft-shell',
  imports: [Frame],
  template: `<croft-frame [sections]="sections()" [notice]="notice()" />`,
  styles: `
    :host {
      display: block;
    }
  `,
})
export class Shell {
  readonly #state = inject(State)
  readonly #watch = inject(StartupWatch)

  protected readonly sections = computed(() =>
    SECTIONS.map((section) => ({
      ...section,
      label: t(section.label),
      unread: section.path === '/notifications' ? this.#state.server().unreadNotificationCount : 0,
    })),
  )

  protected readonly notice = computed(() => {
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
