import { Component, computed, input, type WritableSignal } from '@angular/core'
import { FormsModule } from '@angular/forms'
import { TuiChevron, TuiSelect } from '@taiga-ui/kit'
import type { FieldOf } from '#src/core/forms/spec'
import type { LeafNode, UnionNode } from '../model/nodes.ts'
import { choicesOf, type Choice } from './choices.ts'
import { Control } from './control.ts'
import { FieldFrame } from './field-frame.ts'
import { FieldPart } from './field-part.ts'

/** A select, or the variant of a union. */
@Component({
  selector: 'croft-select-field',
  imports: [Control, FieldFrame, FormsModule, TuiChevron, TuiSelect],
  template: `
    <croft-field-frame [node]="node()">
      <tui-textfield
        tuiChevron
        tuiTextfieldSize="m"
        [invalid]="invalid()"
        [stringify]="labelOf"
        [disabledItemHandler]="isDisabled"
      >
        <select
          tuiSelect
          [id]="node().id"
          [croftControl]="node()"
          [items]="choices()"
          [placeholder]="t('form.choose')"
          [disabled]="node().locked"
          [ngModel]="chosen()"
          (ngModelChange)="choose($event)"
        ></select>
      </tui-textfield>
    </croft-field-frame>
  `,
})
export class SelectField extends FieldPart<LeafNode<FieldOf<'select'>> | UnionNode> {
  readonly labels = input.required<Record<string, string>>()
  /** Holds the key that is chosen. */
  readonly choice = input.required<WritableSignal<unknown>>()

  protected readonly choices = computed(() =>
    choicesOf(this.labels(), this.node().field.disabled, this.node().usual),
  )
  protected readonly chosen = computed(
    () => this.choices().find(({ key }) => key === this.choice()()) ?? null,
  )

  protected readonly labelOf = ({ key, label }: Choice): string => label || key
  protected readonly isDisabled = ({ disabled }: Choice): boolean => disabled

  protected choose(choice: Choice | null): void {
    this.choice().set(choice?.key ?? null)
  }
}
