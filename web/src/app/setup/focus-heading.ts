import { afterRenderEffect, ElementRef, inject } from '@angular/core'

/** The button that led to a step is gone, and a screen reader should say where this is. */
export function focusHeadingAtEach(step: () => string): void {
  const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement
  afterRenderEffect(() => {
    step()
    host.querySelector('h1')?.focus()
  })
}
