import { Component, ElementRef, inject, input } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { injectFocuser } from '../focus.ts'
import { t } from '../messages.ts'
import type { Entry, ListNode } from '../model/nodes.ts'
import { ListField } from './list-field.ts'

const MOVES = [
  { by: -1, end: 0, icon: '@tui.arrow-up', label: 'form.move-up' },
  { by: 1, end: -1, icon: '@tui.arrow-down', label: 'form.move-down' },
] as const

/** Moves and removes an entry, and keeps the focus from falling out of the form as it does. */
@Component({
  selector: 'croft-entry-buttons',
  imports: [TuiButton],
  template: `
    @if (!list().locked) {
      @if (list().entries().length > 1) {
        @for (step of moves; track step.by) {
          <button
            tuiIconButton
            type="button"
            size="s"
            appearance="flat-grayscale"
            [iconStart]="step.icon"
            [title]="t(step.label, { name: name() })"
            [disabled]="list().entries().at(step.end) === entry()"
            (click)="move(step.by, $index)"
          >
            {{ t(step.label, { name: name() }) }}
          </button>
        }
      }
      <button
        tuiIconButton
        type="button"
        size="s"
        appearance="flat-grayscale"
        iconStart="@tui.trash"
        [title]="t('form.remove', { name: name() })"
        (click)="listField.remove(entry())"
      >
        {{ t('form.remove', { name: name() }) }}
      </button>
    }
  `,
  styles: `
    :host {
      display: flex;
      padding: 0.375rem 0.25rem;
    }
  `,
})
export class EntryButtons {
  readonly #host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement
  readonly #focus = injectFocuser()

  readonly list = input.required<ListNode>()
  readonly entry = input.required<Entry>()
  readonly name = input.required<string>()

  protected readonly t = t
  protected readonly moves = MOVES
  protected readonly listField = inject(ListField)

  protected move(by: -1 | 1, button: number): void {
    this.list().move(this.entry(), by)
    // At an end of the list that button is disabled, and the other one takes the focus.
    this.#focus(() => this.#host.querySelector(`:nth-child(${button + 1}):enabled`) ?? this.#host)
  }
}
