import { computed, Directive, inject, input } from '@angular/core'
import { CURRENT_FORM } from '../current-form.ts'
import { t } from '../messages.ts'
import type { FormNode } from '../model/nodes.ts'

/** What every component that shows a field, or a part of one, begins with. */
@Directive()
export abstract class FieldPart<Node extends FormNode = FormNode> {
  readonly node = input.required<Node>()

  protected readonly t = t
  protected readonly form = inject(CURRENT_FORM)
  protected readonly problem = computed(() => this.form().problemOf(this.node()))
  /** For Taiga, to which false would mean that the value has been found good. */
  protected readonly invalid = computed(() => (this.problem() === null ? null : true))
}
