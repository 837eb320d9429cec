import { afterNextRender, Directive, ElementRef, inject } from '@angular/core'

/** Moves the focus to this element's first input when it appears. */
@Directive({ selector: '[croftFocusFirst]' })
export class FocusFirst {
  constructor() {
    const host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement
    afterNextRender(() => host.querySelector('input')?.focus())
  }
}
