import { Component, computed, input } from '@angular/core'
import { TuiNotification } from '@taiga-ui/core'
import type { Task } from '#src/package/abi/tasks'
import { changesOf } from '../../forms/model/describe.ts'
import type { Form } from '../../forms/model/form.ts'
import { t } from './messages.ts'

/** Why a task asks for the action, and what it has filled in. */
@Component({
  selector: 'croft-task-note',
  imports: [TuiNotification],
  host: { '[style.display]': 'task().reason || changes().length > 0 ? "block" : "none"' },
  template: `
    <div tuiNotification appearance="info" size="m">
      <p class="lines">{{ task().reason }}</p>
      @if (changes().length > 0) {
        <p class="intro">{{ t('task.filled-in') }}</p>
        <ul>
          @for (change of changes(); track $index) {
            <li>
              {{ change.names.join(' › ') }}: <b>{{ change.to || t('task.empty-value') }}</b>
              @if (change.from) {
                ({{ t('task.was', { value: change.from }) }})
              }
            </li>
          }
        </ul>
      }
    </div>
  `,
  styles: `
    p:not(:empty) + .intro {
      margin-block-start: 0.5rem;
    }
    ul {
      margin: 0;
      padding-inline-start: 1.25rem;
      overflow-wrap: anywhere;
    }
  `,
})
export class TaskNote {
  readonly task = input.required<Task>()
  readonly form = input.required<Form>()

  protected readonly t = t
  protected readonly changes = computed(() =>
    changesOf(this.form().spec, this.task().input?.set, this.form().present),
  )
}
