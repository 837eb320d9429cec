import { Component, computed } from '@angular/core'
import { mapValues } from '#src/core/forms/json'
import type { UnionNode } from '../model/nodes.ts'
import { FieldNotes } from './field-notes.ts'
import { FieldPart } from './field-part.ts'
import { SelectField } from './select-field.ts'

/** The choice of a variant, whose fields go inside. */
@Component({
  selector: 'croft-union-field',
  imports: [FieldNotes, SelectField],
  template: `
    <croft-select-field [node]="node()" [labels]="labels()" [choice]="node().selection" />
    <div class="variant"><ng-content /></div>
    @if (node().variant(); as variant) {
      <croft-field-notes [node]="variant" />
    }
  `,
  styles: `
    .variant:has(> :not(:empty)) {
      margin-block-start: 0.75rem;
      padding-inline-start: 1rem;
      border-inline-start: 2px solid var(--tui-border-normal);
    }
  `,
})
export class UnionField extends FieldPart<UnionNode> {
  protected readonly labels = computed(() =>
    mapValues(this.node().field.variants, ({ name }) => name),
  )
}
