import { Component, computed, ElementRef, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { injectFocuser } from '../focus.ts'
import type { Entry, ListNode } from '../model/nodes.ts'
import { FieldFrame } from './field-frame.ts'
import { FieldPart } from './field-part.ts'

/** A list, whose entries go inside. */
@Component({
  selector: 'croft-list-field',
  imports: [FieldFrame, TuiButton],
  template: `
    @let field = node().field;
    <croft-field-frame group [node]="node()">
      <div class="stack">
        <ng-content />
        @if (node().locked) {
          @if (node().entries().length === 0) {
            <p class="muted">{{ t('form.no-entries') }}</p>
          }
        } @else {
          <div class="row">
            <button
              tuiButton
              type="button"
              size="s"
              appearance="secondary"
              iconStart="@tui.plus"
              [id]="node().id"
              [attr.aria-label]="t('form.add-to', { name: field.name })"
              [disabled]="full()"
              (click)="add()"
            >
              {{ t('form.add') }}
            </button>
            @if (full() && !invalid()) {
              <span class="muted">{{ t('form.full', { limit: field.maxLength ?? 0 }) }}</span>
            }
          </div>
        }
      </div>
    </croft-field-frame>
  `,
  styles: `
    .stack {
      gap: 0.5rem;
    }
  `,
})
export class ListField extends FieldPart<ListNode> {
  readonly #host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement
  readonly #focus = injectFocuser()

  protected readonly full = computed(
    () => this.node().entries().length >= (this.node().field.maxLength ?? Infinity),
  )

  remove(entry: Entry): void {
    this.node().remove(entry)
    this.#focus(() => this.#host.querySelector(`#${this.node().id}:enabled`) ?? this.#host)
  }

  protected add(): void {
    const { id } = this.node().add()
    this.#focus(() => this.#host.querySelector(`#${id}-entry croft-field-frame`))
  }
}
