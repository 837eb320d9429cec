import { booleanAttribute, Component, computed, input } from '@angular/core'
import { valueAt } from '#src/core/forms/json'
import { textOf } from '../model/describe.ts'
import { FieldNotes } from './field-notes.ts'
import { FieldPart } from './field-part.ts'

/** A field's label and description, its control, and its notes. One marked `aside` goes beside the label. */
@Component({
  selector: 'croft-field-frame',
  imports: [FieldNotes],
  host: {
    '[class.has-problem]': 'invalid()',
    '[attr.role]': 'group() ? "group" : null',
    '[attr.aria-labelledby]': 'group() ? node().id + "-label" : null',
    '[attr.aria-describedby]': 'group() ? node().id + "-about " + node().id + "-notes" : null',
    '(focusout)': 'node().touched.set(true)',
  },
  template: `
    <div class="head" [class.visually-hidden]="label()">
      <div class="grow">
        <label class="lines" [id]="node().id + '-label'" [attr.for]="group() ? null : node().id">{{
          label() || name()
        }}</label>
        @if (optional()) {
          <span class="muted">{{ t('form.optional') }}</span>
        }
        <p class="muted lines" [id]="node().id + '-about'">{{ description() }}</p>
      </div>
      <ng-content select="[aside]" />
    </div>
    <div class="control"><ng-content /></div>
    <croft-field-notes [node]="node()" />
  `,
  styles: `
    :host {
      position: relative;
      display: block;
    }
    .head {
      display: flex;
      align-items: center;
      gap: 1rem;
    }
    .head:not(.visually-hidden) + .control:not(:empty) {
      margin-block-start: 0.375rem;
    }
    label {
      margin-inline-end: 0.5rem;
      font: var(--tui-typography-body-s);
      font-weight: 700;
    }
  `,
})
export class FieldFrame extends FieldPart {
  /** It has several controls. */
  readonly group = input(false, { transform: booleanAttribute })
  /** Takes the place of the field's name, and is for screen readers alone. */
  readonly label = input('')

  protected readonly name = computed(() => textOf(valueAt(this.node().field, 'name')))
  protected readonly description = computed(() => textOf(valueAt(this.node().field, 'description')))
  protected readonly optional = computed(
    () => valueAt(this.node().field, 'required') === false && !this.node().locked,
  )
}
