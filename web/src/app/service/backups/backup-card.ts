import { Component, computed, inject } from '@angular/core'
import { RouterLink } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { Backups } from '../../backups/backups.ts'
import { Launcher } from '../../backups/launcher.ts'
import { t as tBackups } from '../../backups/messages.ts'
import { StandingView } from '../../backups/overview/standing-view.ts'
import { Card } from '../../ui/card.ts'
import { CurrentService } from '../current-service.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-backup-card',
  imports: [Card, RouterLink, StandingView, TuiButton],
  template: `
    @let it = service();
    <croft-card [heading]="tBackups('backups.heading')">
      <div class="stack facts">
        <croft-standing kind="backup" [service]="it" />
        <croft-standing kind="verify" [service]="it" />
      </div>
      <div class="row buttons">
        @if (backups.targets().length === 0) {
          <a tuiButton size="s" appearance="secondary" routerLink="/backups">
            {{ t('service.set-up-backups') }}
          </a>
        } @else {
          <button
            tuiButton
            type="button"
            size="s"
            appearance="secondary"
            (click)="launcher.start('backup', { packageIds: [it.id] })"
          >
            {{ tBackups('backups.start-backup') }}
          </button>
          @if (it.lastBackup) {
            <button
              tuiButton
              type="button"
              size="s"
              appearance="secondary-grayscale"
              (click)="launcher.start('verify', { packageIds: [it.id] })"
            >
              {{ tBackups('backups.start-verify') }}
            </button>
          }
          <a
            tuiButton
            size="s"
            appearance="secondary-grayscale"
            routerLink="/backups/points"
            [queryParams]="points()"
          >
            {{ t('service.restore') }}
          </a>
        }
      </div>
    </croft-card>
  `,
  styles: `
    .facts,
    .buttons {
      gap: 0.5rem;
    }
    .buttons > * {
      flex-grow: 1;
    }
  `,
})
export class BackupCard {
  protected readonly t = t
  protected readonly tBackups = tBackups
  protected readonly service = inject(CurrentService).package
  protected readonly backups = inject(Backups)
  protected readonly launcher = inject(Launcher)
  protected readonly points = computed(() => {
    const { id } = this.service()
    return { target: this.backups.usualTarget(id), service: id }
  })
}
