import { Component, effect, ElementRef, inject, input, untracked, type Signal } from '@angular/core'
import { CURRENT_FORM } from './current-form.ts'
import { FieldNotes } from './fields/field-notes.ts'
import { Fields } from './fields.ts'
import { injectFocuser } from './focus.ts'
import type { Form } from './model/form.ts'
import { Pacer } from './pacer.ts'

/** The fields of a form, which are checked as they change. */
@Component({
  selector: 'croft-form-view',
  imports: [FieldNotes, Fields],
  providers: [
    Pacer,
    { provide: CURRENT_FORM, useFactory: (): Signal<Form> => inject(FormView).form },
  ],
  template: `
    <croft-fields [group]="form().root" />
    <croft-field-notes [node]="form().root" />
  `,
})
export class FormView {
  readonly #host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement
  readonly #focus = injectFocuser()

  readonly form = input.required<Form>()

  constructor() {
    effect(() => {
      const form = this.form()
      form.root.value()
      untracked(() => void form.check())
    })
  }

  focusFirstProblem(): void {
    this.#focus(() => this.#host.querySelector('.has-problem'))
  }
}
