import { computed, Directive, inject, input } from '@angular/core'
import { valueAt } from '#src/core/forms/json'
import { CURRENT_FORM } from '../current-form.ts'
import type { FormNode } from '../model/nodes.ts'

/** Ties a control to its field's label, description and notes. */
@Directive({
  selector: '[croftControl]',
  host: {
    '[attr.aria-labelledby]': 'node().id + "-label"',
    '[attr.aria-describedby]': 'node().id + "-about " + node().id + "-notes"',
    '[attr.aria-required]': 'required() || null',
    '[attr.aria-invalid]': 'form().problemOf(node()) !== null',
  },
})
export class Control {
  readonly node = input.required<FormNode>({ alias: 'croftControl' })

  protected readonly form = inject(CURRENT_FORM)
  protected readonly required = computed(() => valueAt(this.node().field, 'required') === true)
}
