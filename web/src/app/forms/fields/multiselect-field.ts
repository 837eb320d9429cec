import { Component, computed } from '@angular/core'
import { FormsModule } from '@angular/forms'
import { TuiCheckbox } from '@taiga-ui/core'
import type { FieldOf } from '#src/core/forms/spec'
import type { LeafNode } from '../model/nodes.ts'
import { Paced } from '../pacer.ts'
import { choicesOf } from './choices.ts'
import { FieldFrame } from './field-frame.ts'
import { FieldPart } from './field-part.ts'

@Component({
  selector: 'croft-multiselect-field',
  imports: [FieldFrame, FormsModule, Paced, TuiCheckbox],
  template: `
    <croft-field-frame group [node]="node()">
      <div class="row">
        @for (choice of choices(); track choice.key) {
          @let isChosen = chosen().has(choice.key);
          <label *croftPaced>
            <input
              tuiCheckbox
              type="checkbox"
              [disabled]="node().locked || (choice.disabled && !isChosen)"
              [ngModel]="isChosen"
              (ngModelChange)="set(choice.key, $event)"
            />
            <span class="lines">{{ choice.label }}</span>
          </label>
        }
      </div>
    </croft-field-frame>
  `,
  styleUrl: './options.less',
})
export class MultiselectField extends FieldPart<LeafNode<FieldOf<'multiselect'>>> {
  protected readonly chosen = computed(() => new Set([this.node().value()].flat()))
  protected readonly choices = computed(() => {
    const { field, usual } = this.node()
    return choicesOf(field.values, field.disabled, usual)
  })

  /** This also drops keys that are no longer on offer, which the owner has no box to clear. */
  protected set(changed: string, isOn: boolean): void {
    const keys = this.choices().map(({ key }) => key)
    this.node().value.set(keys.filter((key) => (key === changed ? isOn : this.chosen().has(key))))
    this.node().touched.set(true)
  }
}
