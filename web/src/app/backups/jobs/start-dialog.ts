import { Component, inject, signal } from '@angular/core'
import { Api } from '../../api/api.ts'
import { Check } from '../../ui/check.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { Backups } from '../backups.ts'
import { t } from '../messages.ts'
import { packageIdsOf, ServicePicker } from '../service-picker.ts'
import { TargetSelect } from '../target-select.ts'

export interface Start {
  kind: 'backup' | 'verify'
  packageIds?: string[]
}

@Component({
  selector: 'croft-start-dialog',
  imports: [Check, DialogForm, ServicePicker, TargetSelect],
  template: `
    @let isBackup = data.kind === 'backup';
    <croft-dialog-form
      [yes]="t(isBackup ? 'backups.start-backup' : 'backups.start-verify')"
      [work]="start"
    >
      <p>{{ t(isBackup ? 'backups.backup-about' : 'backups.verify-about') }}</p>
      <croft-target-select [(value)]="targetId" />
      <croft-service-picker [(value)]="packageIds" />
      @if (!isBackup) {
        <croft-check [label]="t('backups.read-all')" [(value)]="readsAll" />
      }
    </croft-dialog-form>
  `,
})
export class StartDialog {
  readonly #api = inject(Api)
  readonly #backups = inject(Backups)

  readonly data = dialogData<Start>()

  protected readonly t = t
  protected readonly targetId = signal(this.#backups.usualTarget(this.data.packageIds?.[0]))
  protected readonly packageIds = signal(this.data.packageIds ?? null)
  protected readonly readsAll = signal(false)

  protected readonly start = async (): Promise<void> => {
    const request = { targetId: this.targetId(), packageIds: packageIdsOf(this.packageIds()) }
    const readData = this.readsAll() ? 100 : undefined
    this.#backups.watch(
      await (this.data.kind === 'backup'
        ? this.#api.call('backup.create', request)
        : this.#api.call('backup.verify', { ...request, readData })),
    )
  }
}
