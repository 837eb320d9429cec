import { effect, inject } from '@angular/core'
import { State } from '../api/state.ts'

/** Names the browser's tab for as long as the calling component lives. */
export function showTitle(page: () => string): void {
  const state = inject(State)
  effect(() => {
    document.title = `${page()} · ${state.latest()?.serverInfo.name ?? 'Croft'}`
  })
}
