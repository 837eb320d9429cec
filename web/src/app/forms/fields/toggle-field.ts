import { Component } from '@angular/core'
import { FormsModule } from '@angular/forms'
import { TuiSwitch } from '@taiga-ui/kit'
import type { FieldOf } from '#src/core/forms/spec'
import type { LeafNode } from '../model/nodes.ts'
import { Control } from './control.ts'
import { FieldFrame } from './field-frame.ts'
import { FieldPart } from './field-part.ts'

@Component({
  selector: 'croft-toggle-field',
  imports: [Control, FieldFrame, FormsModule, TuiSwitch],
  template: `
    <croft-field-frame [node]="node()">
      <input
        aside
        tuiSwitch
        type="checkbox"
        [id]="node().id"
        [croftControl]="node()"
        [showIcons]="false"
        [disabled]="node().locked"
        [ngModel]="node().value() === true"
        (ngModelChange)="node().value.set($event)"
      />
    </croft-field-frame>
  `,
})
export class ToggleField extends FieldPart<LeafNode<FieldOf<'toggle'>>> {}
