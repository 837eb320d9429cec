import { computed, Directive } from '@angular/core'
import type { FieldOf } from '#src/core/forms/spec'
import { textOf } from '../model/describe.ts'
import type { LeafNode } from '../model/nodes.ts'
import { FieldPart } from './field-part.ts'

/** A field whose value is the text that is typed into it. */
@Directive()
export abstract class TypedField<
  Field extends FieldOf<'text' | 'textarea' | 'color'>,
> extends FieldPart<LeafNode<Field>> {
  protected readonly text = computed(() => textOf(this.node().value()))

  protected enter(text: string): void {
    const { value, field } = this.node()
    value.set(text === '' && !field.required ? null : text)
  }
}
