import { Component } from '@angular/core'
import { FormsModule } from '@angular/forms'
import { TuiRadio } from '@taiga-ui/core'
import type { FieldOf } from '#src/core/forms/spec'
import type { LeafNode } from '../model/nodes.ts'
import { FieldFrame } from './field-frame.ts'
import { FieldPart } from './field-part.ts'

const STATES = [
  { value: true, label: 'form.on' },
  { value: false, label: 'form.off' },
  { value: null, label: 'form.unset' },
] as const

@Component({
  selector: 'croft-tri-state-field',
  imports: [FieldFrame, FormsModule, TuiRadio],
  template: `
    <croft-field-frame group [node]="node()">
      <div class="row">
        @for (state of states; track state.label) {
          <label>
            <input
              tuiRadio
              type="radio"
              [name]="node().id"
              [attr.name]="node().id"
              [value]="state.value"
              [disabled]="node().locked"
              [ngModel]="node().value()"
              (ngModelChange)="node().value.set($event)"
            />
            {{ t(state.label) }}
          </label>
        }
      </div>
    </croft-field-frame>
  `,
  styleUrl: './options.less',
})
export class TriStateField extends FieldPart<LeafNode<FieldOf<'triState'>>> {
  protected readonly states = STATES
}
