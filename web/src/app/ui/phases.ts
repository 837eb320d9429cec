import { Component, computed, input } from '@angular/core'
import { TuiIcon, TuiLoader } from '@taiga-ui/core'
import { TuiProgressBar } from '@taiga-ui/kit'
import type { FullProgress } from '#src/client/index'
import { formatPercent } from '../i18n/format.ts'
import { t } from './messages.ts'
import { currentPhase, fractionOf, stageOf } from './progress.ts'

/** Work of several phases: which are done, which is running, and how far that has come. */
@Component({
  selector: 'croft-phases',
  imports: [TuiIcon, TuiLoader, TuiProgressBar],
  template: `
    <ol class="stack">
      @for (phase of phases(); track $index) {
        <li [class]="phase.stage">
          @if (phase.stage === 'running') {
            <tui-loader size="s" />
          } @else {
            <tui-icon [icon]="phase.stage === 'done' ? '@tui.circle-check' : '@tui.circle'" />
          }
          <span>
            {{ phase.name }}
            <span class="visually-hidden">({{ t(stages[phase.stage]) }})</span>
            @if (phase.step) {
              <span class="muted"> · {{ phase.step }}</span>
            }
          </span>
          @if (phase.stage === 'running' && phase.fraction !== null) {
            <span class="muted">{{ formatPercent(phase.fraction) }}</span>
            <progress
              tuiProgressBar
              size="xs"
              [value]="phase.fraction"
              [attr.aria-label]="phase.name"
            ></progress>
          }
        </li>
      }
    </ol>
  `,
  styles: `
    ol {
      gap: 0.75rem;
    }
    li {
      display: grid;
      grid-template-columns: 1.25rem 1fr auto;
      align-items: center;
      gap: 0.375rem 0.75rem;
    }
    tui-icon {
      font-size: 1.25rem;
    }
    progress {
      grid-column: 2 / -1;
    }
    .waiting {
      color: var(--tui-text-tertiary);
    }
    .done tui-icon {
      color: var(--tui-status-positive);
    }
  `,
})
export class Phases {
  readonly progress = input.required<FullProgress>()

  protected readonly t = t
  protected readonly formatPercent = formatPercent
  protected readonly stages = {
    waiting: 'ui.waiting',
    running: 'ui.running',
    done: 'ui.done',
  } as const
  protected readonly phases = computed(() =>
    this.progress().phases.map(({ name, progress }) => ({
      name,
      stage: stageOf(progress),
      step: currentPhase(progress),
      fraction: fractionOf(progress),
    })),
  )
}
