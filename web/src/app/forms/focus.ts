import { afterNextRender, inject, Injector } from '@angular/core'

const CONTROL = ':is(input, select, textarea, button):enabled'

/** Returns a function that moves the focus to a control, or into a part, that is about to appear. */
export function injectFocuser(): (find: () => Element | null) => void {
  const injector = inject(Injector)
  return (find) => {
    afterNextRender(
      () => {
        const part = find()
        const control = part?.matches(CONTROL) ? part : part?.querySelector(CONTROL)
        if (control instanceof HTMLElement) control.focus({ preventScroll: true })
        part?.scrollIntoView({ block: 'nearest' })
      },
      { injector },
    )
  }
}
