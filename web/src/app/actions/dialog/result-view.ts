import { Component, computed, input, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import type { ActionResult } from '#src/package/abi/actions'
import { Value } from '../../ui/value.ts'
import { t } from './messages.ts'
import { rowsOf } from './result-rows.ts'

const ROWS_AT_A_TIME = 100

@Component({
  selector: 'croft-result-view',
  imports: [TuiButton, Value],
  template: `
    @if (result().message; as message) {
      <p class="lines message">{{ message }}</p>
    }
    @for (row of rows().slice(0, limit()); track $index) {
      <div
        class="member"
        [class.nested]="row.depth > 0"
        [style.--depth]="row.depth"
        [attr.role]="row.single && row.name ? 'group' : null"
        [attr.aria-label]="(row.single && row.name) || null"
      >
        @if (row.single) {
          <p class="name lines">{{ row.name }}</p>
        } @else if (row.name) {
          <h3 class="lines">{{ row.name }}</h3>
        }
        <p class="muted lines">{{ row.description }}</p>
        @if (row.single; as single) {
          <croft-value
            [value]="single.value"
            [masked]="single.masked"
            [copyable]="single.copyable"
            [qr]="single.qr"
          />
        }
      </div>
    }
    @if (rows().length > limit()) {
      <button tuiButton type="button" size="s" appearance="secondary" (click)="showMore()">
        {{ t('result.more', { count: rows().length - limit() }) }}
      </button>
    }
  `,
  styles: `
    .message {
      margin-block-end: 0.5rem;
    }
    .member {
      padding-block: 0.375rem;
    }
    .nested {
      padding-inline-start: calc(min(var(--depth), 4) * 0.875rem);
      border-inline-start: 2px solid var(--tui-border-normal);
    }
    .name {
      font: var(--tui-typography-body-s);
      font-weight: 700;
    }
    h3:first-child,
    croft-value {
      margin-block-start: 0.25rem;
    }
    croft-value {
      background: var(--tui-background-neutral-1);
    }
  `,
})
export class ResultView {
  readonly result = input.required<ActionResult>()

  protected readonly t = t
  protected readonly rows = computed(() => rowsOf(this.result()))
  protected readonly limit = signal(ROWS_AT_A_TIME)

  protected showMore(): void {
    this.limit.update((limit) => limit + ROWS_AT_A_TIME)
  }
}
