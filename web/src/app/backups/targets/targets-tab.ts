import { Component, inject } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { Api } from '../../api/api.ts'
import { now } from '../../i18n/clock.ts'
import { formatAgo, formatList } from '../../i18n/format.ts'
import { Card } from '../../ui/card.ts'
import { Emblem } from '../../ui/emblem.ts'
import { Feedback } from '../../ui/feedback.ts'
import { RowButtons } from '../../ui/row-buttons.ts'
import { Backups, lastBackupOn } from '../backups.ts'
import { Launcher } from '../launcher.ts'
import { t as tBackups } from '../messages.ts'
import { NoTarget } from '../no-target.ts'
import { t } from './messages.ts'
import type { NamedTarget } from './target-dialog.ts'
import { addressOf, TYPE_ICONS } from './types.ts'

@Component({
  selector: 'croft-targets-tab',
  imports: [Card, Emblem, NoTarget, RouterLink, RowButtons, TuiButton],
  template: `
    @if (targets().length > 0) {
      <croft-card [heading]="tBackups('backups.targets')">
        <button
          aside
          tuiButton
          type="button"
          size="s"
          appearance="secondary"
          iconStart="@tui.plus"
          (click)="launcher.editTarget()"
        >
          {{ tBackups('backups.add-target') }}
        </button>
        <ul class="rows">
          @for (target of targets(); track target.name) {
            @let damage = target.lastCheck?.error;
            <li>
              <croft-emblem
                [icon]="icons[target.location.type]"
                [tone]="damage ? 'negative' : 'neutral'"
              />
              <div class="stack">
                <h3>{{ target.name }}</h3>
                <p class="muted lines">{{ placeOf(target) }}</p>
                <p class="muted">{{ factsOf(target) }}</p>
                @if (damage) {
                  <p class="muted lines trouble">{{ damage }}</p>
                }
              </div>
              <croft-row-buttons
                [name]="target.name"
                (edited)="launcher.editTarget(target)"
                (removed)="remove(target)"
              >
                <a
                  tuiButton
                  size="s"
                  appearance="secondary-grayscale"
                  routerLink="/backups/points"
                  [queryParams]="{ target: target.name }"
                >
                  {{ t('target.browse') }}
                </a>
              </croft-row-buttons>
            </li>
          }
        </ul>
      </croft-card>
    } @else {
      <croft-no-target />
    }
  `,
  styleUrl: '../../ui/entries.less',
})
export default class TargetsTab {
  readonly #api = inject(Api)
  readonly #backups = inject(Backups)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly tBackups = tBackups
  protected readonly icons = TYPE_ICONS
  protected readonly targets = this.#backups.targets
  protected readonly launcher = inject(Launcher)

  protected placeOf({ location }: NamedTarget): string {
    return `${t(`target.${location.type}`)} · ${addressOf(location)}`
  }

  protected factsOf(target: NamedTarget): string {
    const [backedUp, check] = [lastBackupOn(target), target.lastCheck]
    const checked = (at: string, error: string | null): string =>
      t(error === null ? 'target.sound' : 'target.damaged', { ago: formatAgo(at, now()) })
    return [
      backedUp ? t('target.backed-up', { ago: formatAgo(backedUp, now()) }) : t('target.unused'),
      check ? checked(check.at, check.error) : t('target.unchecked'),
    ].join(' · ')
  }

  protected async remove({ name }: NamedTarget): Promise<void> {
    const lost = this.#backups.schedules().filter(({ targetId }) => targetId === name)
    const schedules = formatList(lost.map((it) => it.name))
    const effects = [t('target.remove-effect')]
    if (schedules) effects.push(t('target.remove-schedules', { schedules }))
    const question = {
      title: tBackups('backups.remove-question', { name }),
      text: effects.join(' '),
      yes: tBackups('backups.remove'),
      destructive: true,
    }
    if (!(await this.#feedback.confirm(question))) return
    await this.#feedback.attempt(() => this.#api.call('backup.target.remove', { targetId: name }))
  }
}
