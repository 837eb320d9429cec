import { Component, computed, untracked } from '@angular/core'
import { TuiAppearance } from '@taiga-ui/core'
import type { FieldOf } from '#src/core/forms/spec'
import { textOf } from '../model/describe.ts'
import type { LeafNode } from '../model/nodes.ts'
import { Control } from './control.ts'
import { FieldFrame } from './field-frame.ts'
import { FieldPart } from './field-part.ts'

/** Stands for what is only half typed. No field accepts it, so that cannot pass for empty. */
const UNFINISHED = '…'

/**
 * A number, date or time, which the browser reads in the way of the owner's country. It has only
 * Taiga's look: Taiga's input writes its value back at each key, which wipes what is half typed.
 */
@Component({
  selector: 'croft-native-field',
  imports: [Control, FieldFrame, TuiAppearance],
  template: `
    @let field = node().field;
    @let number = field.type === 'number' ? field : null;
    <croft-field-frame [node]="node()">
      <div class="row">
        <input
          #control
          class="grow"
          tuiAppearance="textfield"
          [tuiAppearanceMode]="node().locked ? 'readonly' : invalid() ? 'invalid' : null"
          autocomplete="off"
          [id]="node().id"
          [croftControl]="node()"
          [type]="type()"
          [attr.min]="field.min"
          [attr.max]="field.max"
          [attr.step]="number && (number.step ?? (number.integer ? 1 : 'any'))"
          [value]="firstText()"
          [placeholder]="number?.placeholder ?? ''"
          [readOnly]="node().locked"
          (input)="read(control)"
          (blur)="readUnfinished(control)"
          (keydown.enter)="readUnfinished(control)"
        />
        @if (number?.units; as units) {
          <span class="muted lines">{{ units }}</span>
        }
      </div>
    </croft-field-frame>
  `,
  styles: `
    input {
      --least: 8rem;
      box-sizing: border-box;
      inline-size: 100%;
      block-size: var(--tui-height-m);
      padding-inline: var(--tui-padding-m);
      border: 0;
      border-radius: var(--tui-radius-m);
      font: var(--tui-typography-ui-s);
      color: var(--tui-text-primary);
    }
  `,
})
export class NativeField extends FieldPart<LeafNode<FieldOf<'number' | 'datetime'>>> {
  protected readonly type = computed(() => {
    const { field } = this.node()
    if (field.type === 'number') return 'number'
    return ['date', 'time'].includes(field.inputmode) ? field.inputmode : 'datetime-local'
  })

  /** Following the value would rewrite "1.0" as "1" while it is being typed. */
  protected readonly firstText = computed(() => {
    const value = untracked(this.node().value)
    return value === UNFINISHED ? '' : textOf(value)
  })

  protected read({ value, valueAsNumber, validity, type }: HTMLInputElement): void {
    const whole = type === 'number' ? valueAsNumber : value
    this.node().value.set(validity.badInput ? UNFINISHED : value === '' ? null : whole)
  }

  /** A browser sends no event between an empty date and half of one. */
  protected readUnfinished(control: HTMLInputElement): void {
    if (control.validity.badInput || this.node().value() === UNFINISHED) this.read(control)
  }
}
