import { afterNextRender, DestroyRef, inject, Injector } from '@angular/core'
import { Pacer } from './pacer.ts'

const CONTROL = ':is(input, select, textarea, button):enabled'

type Find = () => Element | null

/** Returns a function that moves the focus to a control, or into a part, that is about to appear. */
export function injectFocuser(): (find: Find) => void {
  const injector = inject(Injector)
  const life = inject(DestroyRef)
  const pacer = inject(Pacer)

  function whenShown(find: Find): void {
    if (life.destroyed) return
    afterNextRender(
      () => (pacer.isBehind ? pacer.schedule(() => whenShown(find)) : focus(find())),
      { injector },
    )
  }
  return whenShown
}

function focus(part: Element | null): void {
  const control = part?.matches(CONTROL) ? part : part?.querySelector(CONTROL)
  if (control instanceof HTMLElement) control.focus({ preventScroll: true })
  part?.scrollIntoView({ block: 'nearest' })
}
