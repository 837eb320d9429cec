import { Component, computed, inject, input, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../api/api.ts'
import { PackageIcon } from '../packages/package-icon.ts'
import { Packages } from '../packages/packages.ts'
import { Card } from '../ui/card.ts'
import { Feedback } from '../ui/feedback.ts'
import { Pill } from '../ui/pill.ts'
import { Actions } from './actions.ts'
import { FixButton } from './fix-button.ts'
import { t } from './messages.ts'
import { activeTasks, type ShownTask } from './tasks.ts'

const SEVERITIES = {
  critical: { tone: 'negative', label: 'task.critical' },
  important: { tone: 'warning', label: 'task.important' },
  optional: { tone: 'info', label: 'task.optional' },
} as const

/** So many are shown at first: one package's hundreds must not bury the page. */
const FEW = 5

/** The active tasks as a card, the most pressing first. Without any it takes no room. */
@Component({
  selector: 'croft-task-list',
  imports: [Card, FixButton, PackageIcon, Pill, TuiButton],
  host: { '[style.display]': 'tasks().length > 0 ? "block" : "none"' },
  template: `
    @if (tasks().length > 0) {
      <croft-card [heading]="t('task.list')">
        <ul class="rows">
          @for (shown of listed(); track shown.key) {
            @let task = shown.task;
            @let creator = shown.creator.manifest.title;
            <li class="row">
              <croft-package-icon [icon]="shown.icon" />
              <div class="grow">
                <div class="row">
                  <h3 class="lines">{{ shown.name }}</h3>
                  <croft-pill [tone]="severities[task.severity].tone">
                    {{ t(severities[task.severity].label) }}
                  </croft-pill>
                </div>
                @if (task.packageId !== shown.creator.id) {
                  <p class="muted">
                    {{ t('task.for-other', { target: shown.title, creator }) }}
                  </p>
                } @else if (!packageId()) {
                  <p class="muted lines">{{ shown.title }}</p>
                }
                <p class="reason lines">{{ task.reason }}</p>
                @if (task.severity === 'critical') {
                  <p class="muted lines">{{ t('task.blocks', { title: creator }) }}</p>
                }
                <p class="muted lines obstacle">{{ shown.obstacle?.text }}</p>
              </div>
              <div class="row buttons">
                @if (task.severity !== 'critical') {
                  <button
                    tuiButton
                    type="button"
                    size="s"
                    appearance="flat-grayscale"
                    [attr.aria-label]="t('task.dismiss') + ': ' + shown.name"
                    (click)="dismiss(shown)"
                  >
                    {{ t('task.dismiss') }}
                  </button>
                }
                @if (shown.obstacle; as obstacle) {
                  @if (
                    obstacle.fix && (obstacle.fix !== 'view' || task.packageId !== packageId())
                  ) {
                    <croft-fix-button [packageId]="task.packageId" [fix]="obstacle.fix" />
                  }
                } @else {
                  @let verb = t(shown.hasInput ? 'action.open' : 'action.run');
                  <button
                    tuiButton
                    type="button"
                    size="s"
                    [appearance]="task.severity === 'critical' ? 'primary' : 'secondary'"
                    [attr.aria-label]="verb + ': ' + shown.name"
                    (click)="open(shown)"
                  >
                    {{ verb }}
                  </button>
                }
              </div>
            </li>
          }
        </ul>
        @if (tasks().length > few) {
          <button
            tuiButton
            type="button"
            size="s"
            appearance="flat"
            [attr.aria-expanded]="expanded()"
            (click)="expanded.set(!expanded())"
          >
            {{ expanded() ? t('task.fewer') : t('task.all', { count: tasks().length }) }}
          </button>
        }
      </croft-card>
    }
  `,
  styles: `
    croft-package-icon {
      --size: 2.5rem;
      align-self: flex-start;
    }
    .grow {
      --least: 13rem;
    }
    .grow .row {
      gap: 0 0.5rem;
    }
    /* The action's dialog has all of it. */
    .reason {
      display: -webkit-box;
      -webkit-box-orient: vertical;
      -webkit-line-clamp: 4;
      overflow: hidden;
      font: var(--tui-typography-body-s);
    }
    .obstacle {
      color: var(--croft-text-warning);
    }
    .buttons {
      margin-inline-start: auto;
    }
  `,
})
export class TaskList {
  readonly #actions = inject(Actions)
  readonly #api = inject(Api)
  readonly #feedback = inject(Feedback)
  readonly #packages = inject(Packages)

  /** Those that this package has created. Without it, those of all packages. */
  readonly packageId = input<string>()

  protected readonly t = t
  protected readonly severities = SEVERITIES
  protected readonly tasks = computed(() => activeTasks(this.#packages.all(), this.packageId()))
  protected readonly few = FEW
  protected readonly expanded = signal(false)
  protected readonly listed = computed(() =>
    this.expanded() ? this.tasks() : this.tasks().slice(0, FEW),
  )

  protected open({ task }: ShownTask): void {
    void this.#actions.run({ packageId: task.packageId, actionId: task.actionId, task })
  }

  protected dismiss({ creator, replayId }: ShownTask): void {
    void this.#feedback.attempt(() =>
      this.#api.call('package.action.clear-task', { packageId: creator.id, replayId }),
    )
  }
}
