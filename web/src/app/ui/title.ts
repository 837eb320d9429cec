import { effect, inject } from '@angular/core'
import { LiveState } from '../api/live-state.ts'

/** Names the browser's tab for as long as the calling component lives. */
export function showTitle(page: () => string): void {
  const state = inject(LiveState)
  effect(() => {
    document.title = `${page()} · ${state.name()}`
  })
}
