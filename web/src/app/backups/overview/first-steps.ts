import { Component, computed, inject } from '@angular/core'
import { RouterLink } from '@angular/router'
import { State } from '../../api/state.ts'
import { Card } from '../../ui/card.ts'
import { Steps } from '../../ui/steps.ts'
import { Backups } from '../backups.ts'
import { Launcher } from '../launcher.ts'
import { t as tBackups } from '../messages.ts'
import { t } from './messages.ts'

/** Leads to a first target, backup and schedule, and is gone once there are all three. */
@Component({
  selector: 'croft-first-steps',
  imports: [Card, RouterLink, Steps],
  template: `
    @if (!isDone()) {
      <croft-card [heading]="t('first.heading')" [description]="t('first.description')">
        <croft-steps [steps]="steps()" />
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
  `,
})
export class FirstSteps {
  readonly #backups = inject(Backups)
  readonly #launcher = inject(Launcher)
  readonly #state = inject(State)

  protected readonly t = t
  protected readonly hasTarget = computed(() => this.#backups.targets().length > 0)
  protected readonly hasBackup = computed(
    () => this.hasTarget() && this.#state.server().lastBackup !== null,
  )
  protected readonly steps = computed(() => [
    {
      icon: '@tui.hard-drive',
      heading: t('first.target'),
      text: tBackups('backups.target-about'),
      button: tBackups('backups.add-target'),
      isDone: this.hasTarget(),
      begin: () => this.#launcher.editTarget(),
    },
    {
      icon: '@tui.archive',
      heading: t('first.backup'),
      text: t('first.backup-text'),
      button: tBackups('backups.start-backup'),
      isDone: this.hasBackup(),
      begin: () => this.#launcher.start('backup'),
    },
    {
      icon: '@tui.calendar-clock',
      heading: t('first.schedule'),
      text: t('first.schedule-text'),
      button: tBackups('backups.add-schedule'),
      isDone: this.#backups.schedules().some(({ kind }) => kind === 'backup'),
      begin: () => this.#launcher.editSchedule(),
    },
  ])
  protected readonly isDone = computed(() => this.steps().every(({ isDone }) => isDone))
}
