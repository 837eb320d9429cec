import { Component, computed } from '@angular/core'
import { TuiInput } from '@taiga-ui/core'
import type { FieldOf } from '#src/core/forms/spec'
import { Control } from './control.ts'
import { FieldFrame } from './field-frame.ts'
import { TypedField } from './typed-field.ts'

/** A picker, and the color as text: a picker alone can be neither empty nor pasted into. */
@Component({
  selector: 'croft-color-field',
  imports: [Control, FieldFrame, TuiInput],
  template: `
    <croft-field-frame [node]="node()">
      <div class="row">
        <tui-textfield class="grow" tuiTextfieldSize="m" [invalid]="invalid()">
          <input
            #control
            tuiInput
            autocapitalize="off"
            autocomplete="off"
            spellcheck="false"
            placeholder="#1a2b3c"
            [id]="node().id"
            [croftControl]="node()"
            [readonly]="node().locked"
            [value]="text()"
            (input)="enter(control.value)"
          />
        </tui-textfield>
        <input
          #picker
          type="color"
          [class.blank]="!color()"
          [attr.aria-label]="t('form.pick-color', { name: node().field.name })"
          [disabled]="node().locked"
          [value]="color() ?? '#000000'"
          (input)="enter(picker.value)"
        />
      </div>
    </croft-field-frame>
  `,
  styles: `
    [type='color'] {
      inline-size: var(--tui-height-m);
      block-size: var(--tui-height-m);
      padding: 0;
      overflow: hidden;
      border: 1px solid var(--tui-border-normal);
      border-radius: var(--tui-radius-m);
      background: var(--tui-background-neutral-1);
      cursor: pointer;
    }
    ::-webkit-color-swatch-wrapper {
      padding: 0;
    }
    ::-webkit-color-swatch {
      border: 0;
    }
    ::-moz-color-swatch {
      border: 0;
    }
    .blank::-webkit-color-swatch {
      opacity: 0;
    }
    .blank::-moz-color-swatch {
      opacity: 0;
    }
  `,
})
export class ColorField extends TypedField<FieldOf<'color'>> {
  protected readonly color = computed(() => /^#[0-9a-f]{6}$/i.exec(this.text())?.[0])
}
