import { Component, computed, input } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Emblem } from './emblem.ts'
import { t } from './messages.ts'

export interface Step {
  icon: string
  heading: string
  text: string
  button: string
  isDone: boolean
  begin(): void
}

/** What a new owner has to do. The first step unlocks the others, which go in any order. */
@Component({
  selector: 'croft-steps',
  imports: [Emblem, TuiButton],
  template: `
    <ol class="rows">
      @for (step of steps(); track $index) {
        <li class="row">
          <croft-emblem
            [icon]="step.isDone ? '@tui.check' : step.icon"
            [tone]="step.isDone ? 'positive' : 'neutral'"
            [label]="step.isDone ? t('ui.done') : null"
          />
          <div class="grow">
            <h3>{{ step.heading }}</h3>
            <p class="muted">{{ step.text }}</p>
          </div>
          @if (!step.isDone && ($first || steps()[0]?.isDone)) {
            <button
              tuiButton
              type="button"
              size="m"
              [appearance]="step === next() ? 'primary' : 'secondary-grayscale'"
              (click)="step.begin()"
            >
              {{ step.button }}
            </button>
          }
        </li>
      }
    </ol>
  `,
  styles: `
    .grow {
      --least: 12rem;
    }
    @media (width < 30rem) {
      button {
        flex-grow: 1;
      }
    }
  `,
})
export class Steps {
  readonly steps = input.required<readonly Step[]>()

  protected readonly t = t
  protected readonly next = computed(() => this.steps().find(({ isDone }) => !isDone))
}
