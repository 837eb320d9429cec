import { Component, computed, inject } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { State } from '../../api/state.ts'
import { Card } from '../../ui/card.ts'
import { Emblem } from '../../ui/emblem.ts'
import { t as tUi } from '../../ui/messages.ts'
import { Backups } from '../backups.ts'
import { Launcher } from '../launcher.ts'
import { t as tBackups } from '../messages.ts'
import { t } from './messages.ts'

/** Leads to a first target, backup and schedule, and is gone once there are all three. */
@Component({
  selector: 'croft-first-steps',
  imports: [Card, Emblem, RouterLink, TuiButton],
  template: `
    @if (next(); as next) {
      <croft-card [heading]="t('first.heading')" [description]="t('first.description')">
        <ol class="rows">
          @for (step of steps(); track step.name) {
            <li class="row">
              <croft-emblem
                [icon]="step.isDone ? '@tui.check' : step.icon"
                [tone]="step.isDone ? 'positive' : 'neutral'"
                [label]="step.isDone ? tUi('ui.done') : null"
              />
              <div class="grow">
                <h3>{{ step.heading }}</h3>
                <p class="muted">{{ step.text }}</p>
              </div>
              @if (!step.isDone && (step === next || hasTarget())) {
                <button
                  tuiButton
                  type="button"
                  size="m"
                  [appearance]="step === next ? 'primary' : 'secondary-grayscale'"
                  (click)="step.begin()"
                >
                  {{ step.button }}
                </button>
              }
            </li>
          }
        </ol>
        @if (!hasBackup()) {
          <p class="muted">
            {{ t('first.moving') }} <a routerLink="/restore">{{ t('first.restore') }}</a>
          </p>
        }
      </croft-card>
    }
  `,
  styles: `
    :host {
      display: contents;
    }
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
export class FirstSteps {
  readonly #backups = inject(Backups)
  readonly #launcher = inject(Launcher)
  readonly #state = inject(State)

  protected readonly t = t
  protected readonly tUi = tUi
  protected readonly hasTarget = computed(() => this.#backups.targets().length > 0)
  protected readonly hasBackup = computed(
    () => this.hasTarget() && this.#state.server().lastBackup !== null,
  )
  protected readonly steps = computed(() => [
    {
      name: 'target',
      icon: '@tui.hard-drive',
      heading: t('first.target'),
      text: tBackups('backups.target-about'),
      button: tBackups('backups.add-target'),
      isDone: this.hasTarget(),
      begin: () => this.#launcher.editTarget(),
    },
    {
      name: 'backup',
      icon: '@tui.archive',
      heading: t('first.backup'),
      text: t('first.backup-text'),
      button: tBackups('backups.start-backup'),
      isDone: this.hasBackup(),
      begin: () => this.#launcher.start('backup'),
    },
    {
      name: 'schedule',
      icon: '@tui.calendar-clock',
      heading: t('first.schedule'),
      text: t('first.schedule-text'),
      button: tBackups('backups.add-schedule'),
      isDone: this.#backups.schedules().some(({ kind }) => kind === 'backup'),
      begin: () => this.#launcher.editSchedule(),
    },
  ])
  protected readonly next = computed(() => this.steps().find(({ isDone }) => !isDone))
}
