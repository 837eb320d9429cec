import { Component, computed, inject } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Actions } from '../../actions/actions.ts'
import { FixButton } from '../../actions/fix-button.ts'
import { t as shared } from '../../actions/messages.ts'
import { Card } from '../../ui/card.ts'
import { Empty } from '../../ui/empty.ts'
import { CurrentService } from '../current-service.ts'
import { groupsOf } from './groups.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-actions-tab',
  imports: [Card, Empty, FixButton, TuiButton],
  host: { class: 'stack' },
  template: `
    @for (group of groups(); track group.name) {
      <croft-card [heading]="group.name ?? t($count > 1 ? 'actions.other' : 'actions.all')">
        <ul class="rows">
          @for (row of group.rows; track row.id) {
            @let verb = shared(row.action.hasInput ? 'action.open' : 'action.run');
            <li class="row">
              <div class="grow">
                <h3 class="lines">{{ row.action.name }}</h3>
                <p class="muted lines">{{ row.action.description }}</p>
                <p class="muted lines obstacle">{{ row.obstacle?.text }}</p>
              </div>
              @let fix = row.obstacle?.fix;
              @if (fix && fix !== 'view') {
                <croft-fix-button [packageId]="service().id" [fix]="fix" />
              } @else {
                <button
                  tuiButton
                  type="button"
                  size="s"
                  appearance="secondary"
                  [attr.aria-label]="verb + ': ' + row.action.name"
                  [disabled]="row.obstacle !== null"
                  (click)="run(row.id)"
                >
                  {{ verb }}
                </button>
              }
            </li>
          }
        </ul>
      </croft-card>
    } @empty {
      <croft-empty
        class="card"
        icon="@tui.zap"
        [heading]="t('actions.none')"
        [description]="t('actions.none-text', { title: service().manifest.title })"
      />
    }
  `,
  styles: `
    li {
      justify-content: flex-end;
    }
    .grow {
      --least: 11rem;
    }
    h3 {
      font-weight: 600;
    }
    .obstacle {
      color: var(--croft-text-warning);
    }
  `,
})
export default class ActionsTab {
  readonly #actions = inject(Actions)

  protected readonly t = t
  protected readonly shared = shared
  protected readonly service = inject(CurrentService).package
  protected readonly groups = computed(() => groupsOf(this.service()))

  protected run(actionId: string): void {
    void this.#actions.run({ packageId: this.service().id, actionId })
  }
}
