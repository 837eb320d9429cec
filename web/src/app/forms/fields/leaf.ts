import { Component, input } from '@angular/core'
import type { FieldOf } from '#src/core/forms/spec'
import type { LeafField, LeafNode } from '../model/nodes.ts'
import { ColorField } from './color-field.ts'
import { FileField } from './file-field.ts'
import { MultiselectField } from './multiselect-field.ts'
import { NativeField } from './native-field.ts'
import { SelectField } from './select-field.ts'
import { TextField } from './text-field.ts'
import { TextareaField } from './textarea-field.ts'
import { ToggleField } from './toggle-field.ts'
import { TriStateField } from './tri-state-field.ts'

/** Chooses the control for a field that has no others inside it. */
@Component({
  selector: 'croft-leaf',
  imports: [
    ColorField,
    FileField,
    MultiselectField,
    NativeField,
    SelectField,
    TextField,
    TextareaField,
    ToggleField,
    TriStateField,
  ],
  template: `
    @let leaf = node();
    @if (is(leaf, 'text')) {
      <croft-text-field [node]="leaf" />
    } @else if (is(leaf, 'textarea')) {
      <croft-textarea-field [node]="leaf" />
    } @else if (is(leaf, 'number', 'datetime')) {
      <croft-native-field [node]="leaf" />
    } @else if (is(leaf, 'color')) {
      <croft-color-field [node]="leaf" />
    } @else if (is(leaf, 'toggle')) {
      <croft-toggle-field [node]="leaf" />
    } @else if (is(leaf, 'triState')) {
      <croft-tri-state-field [node]="leaf" />
    } @else if (is(leaf, 'select')) {
      <croft-select-field [node]="leaf" [labels]="leaf.field.values" [choice]="leaf.value" />
    } @else if (is(leaf, 'multiselect')) {
      <croft-multiselect-field [node]="leaf" />
    } @else if (is(leaf, 'file')) {
      <croft-file-field [node]="leaf" />
    }
  `,
})
export class Leaf {
  readonly node = input.required<LeafNode>()

  protected is<Type extends LeafField['type']>(
    node: LeafNode,
    ...types: Type[]
  ): node is LeafNode<Extract<LeafField, FieldOf<Type>>> {
    return types.some((type) => type === node.field.type)
  }
}
