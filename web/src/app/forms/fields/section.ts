import { Component, input } from '@angular/core'
import { TuiIcon } from '@taiga-ui/core'
import type { GroupNode } from '../model/nodes.ts'
import { FieldNotes } from './field-notes.ts'
import { FieldPart } from './field-part.ts'

/** A group that opens and closes. Its fields go inside, and one marked `aside` beside its heading. */
@Component({
  selector: 'croft-section',
  imports: [FieldNotes, TuiIcon],
  host: {
    role: 'group',
    '[attr.aria-label]': 'heading()',
    '[class.has-problem]': 'invalid()',
    '(focusout)': 'node().touched.set(true)',
  },
  template: `
    @let open = node().open();
    <div class="head">
      <button
        type="button"
        class="grow"
        [attr.aria-expanded]="open"
        [attr.aria-describedby]="node().id + '-notes'"
        (click)="node().open.set(!open)"
      >
        <tui-icon [icon]="open ? '@tui.chevron-down' : '@tui.chevron-right'" />
        <span class="grow">
          <b class="lines">{{ heading() }}</b>
          @if (node().field.description; as text) {
            <span class="muted lines">{{ text }}</span>
          }
          @if (!open && !invalid() && form().hasProblemIn(node())) {
            <span class="muted problem">{{ t('form.has-problem') }}</span>
          }
        </span>
      </button>
      <ng-content select="[aside]" />
    </div>
    <div class="body"><ng-content /></div>
    <croft-field-notes [node]="node()" />
  `,
  styles: `
    :host {
      display: block;
      border: 1px solid var(--tui-border-normal);
      border-radius: var(--tui-radius-m);
    }
    :host(.has-problem) {
      border-color: var(--tui-status-negative);
    }
    .head {
      display: flex;
      align-items: center;
    }
    button {
      display: flex;
      align-items: center;
      gap: 0.5rem;
      padding: 0.6875rem 0.75rem;
      border: 0;
      border-radius: var(--tui-radius-m);
      font: var(--tui-typography-body-s);
      color: inherit;
      text-align: start;
      background: none;
      cursor: pointer;
    }
    tui-icon {
      font-size: 1rem;
    }
    .muted {
      display: block;
    }
    .problem {
      color: var(--tui-text-negative);
    }
    .body:not(:empty),
    croft-field-notes:not(:empty) {
      padding: 0 0.75rem 0.75rem;
    }
  `,
})
export class Section extends FieldPart<GroupNode> {
  readonly heading = input.required<string>()
}
