import { Component, computed, inject, signal } from '@angular/core'
import { Router } from '@angular/router'
import { TuiNotification } from '@taiga-ui/core'
import type { RestorePoint } from '#src/server/backup/point'
import { Api } from '../../api/api.ts'
import { formatDateTime } from '../../i18n/format.ts'
import { ImpactNote } from '../../packages/impact-note.ts'
import { Packages } from '../../packages/packages.ts'
import { Check } from '../../ui/check.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { Backups } from '../backups.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-restore-dialog',
  imports: [Check, DialogForm, ImpactNote, TuiNotification],
  template: `
    <croft-dialog-form [yes]="t('points.restore')" [destructive]="!!present()" [work]="restore">
      <p>{{ t('points.restore-text', facts) }}</p>
      @if (present(); as present) {
        <div tuiNotification appearance="warning" size="m">{{ t('points.set-aside') }}</div>
        <croft-impact-note [packageId]="present.id" [version]="facts.version" />
      } @else {
        <p class="muted">{{ t('points.kept-data') }}</p>
      }
      <croft-check [label]="t('points.trust-new-key')" [(value)]="trustNewKey" />
    </croft-dialog-form>
  `,
})
export class RestoreDialog {
  readonly #api = inject(Api)
  readonly #router = inject(Router)
  readonly #backups = inject(Backups)
  readonly #packages = inject(Packages)

  readonly data = dialogData<{ targetId: string; point: RestorePoint }>()

  readonly #service = this.data.point.service

  protected readonly t = t
  protected readonly facts = {
    version: this.#service?.version ?? '',
    time: formatDateTime(this.data.point.time),
  }
  protected readonly present = computed(() => this.#packages.find(this.#service?.id ?? ''))
  protected readonly trustNewKey = signal(false)

  protected readonly restore = async (): Promise<void> => {
    const { targetId, point } = this.data
    const request = { targetId, pointId: point.id, trustNewKey: this.trustNewKey() }
    this.#backups.watch(await this.#api.call('package.backup.restore', request))
    // The job is shown at the top, and this point may be far down a long list.
    await this.#router.navigateByUrl('/backups')
  }
}
