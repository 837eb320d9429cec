import { Component, inject, signal } from '@angular/core'
import { TuiNotification } from '@taiga-ui/core'
import type { Target } from '#src/server/backup/state'
import { Api } from '../../api/api.ts'
import { DialogForm } from '../../ui/dialog-form.ts'
import { dialogData } from '../../ui/dialogs.ts'
import { Feedback } from '../../ui/feedback.ts'
import { PasswordField } from '../../ui/password-field.ts'
import { TextField } from '../../ui/text-field.ts'
import { t as tBackups } from '../messages.ts'
import { additionOf, credentialsOf, draftOf, locationOf, type Draft } from './draft.ts'
import { LocationFields } from './location-fields.ts'
import { t } from './messages.ts'

export type NamedTarget = Target & { name: string }

@Component({
  selector: 'croft-target-dialog',
  imports: [DialogForm, LocationFields, PasswordField, TextField, TuiNotification],
  template: `
    <croft-dialog-form
      [yes]="data.target ? tBackups('backups.save') : t('target.add')"
      [work]="save"
    >
      @if (!data.target) {
        <croft-text-field
          required
          example="usb-drive"
          [label]="tBackups('backups.name')"
          [hint]="tBackups('backups.name-hint')"
          [value]="draft().name"
          (valueChange)="edit({ name: $event })"
        />
      }
      <croft-location-fields [(draft)]="draft" />
      <div class="grid">
        <croft-password-field
          autocomplete="new-password"
          [label]="t('target.password')"
          [value]="draft().password"
          (valueChange)="edit({ password: $event })"
        />
        @if (!data.target) {
          <croft-password-field
            autocomplete="new-password"
            [label]="t('target.repeat')"
            [value]="draft().repeated"
            (valueChange)="edit({ repeated: $event })"
          />
        }
      </div>
      @if (data.target) {
        <p class="muted">{{ t('target.secrets-kept') }}</p>
      } @else {
        <div tuiNotification appearance="warning" size="m">{{ t('target.no-recovery') }}</div>
      }
    </croft-dialog-form>
  `,
  styles: `
    .grid {
      grid-template-columns: repeat(auto-fit, minmax(min(13rem, 100%), 1fr));
    }
  `,
})
export class TargetDialog {
  readonly #api = inject(Api)
  readonly #feedback = inject(Feedback)

  readonly data = dialogData<{ target: NamedTarget | undefined }>()

  protected readonly t = t
  protected readonly tBackups = tBackups
  protected readonly draft = signal(draftOf(this.data.target?.name, this.data.target?.location))
  protected readonly save = (): Promise<void> => (this.data.target ? this.#update() : this.#add())

  protected edit(change: Partial<Draft>): void {
    this.draft.update((draft) => ({ ...draft, ...change }))
  }

  async #add(): Promise<void> {
    const request = additionOf(this.draft(), { existing: false })
    const { created } = await this.#api.call('backup.target.add', request)
    const name = request.targetId
    this.#feedback.success(t(created ? 'target.created' : 'target.opened', { name }))
  }

  async #update(): Promise<void> {
    const draft = this.draft()
    await this.#api.call('backup.target.update', {
      targetId: draft.name,
      location: locationOf(draft),
      password: draft.password || undefined,
      ...credentialsOf(draft),
    })
    this.#feedback.success(t('target.saved', draft))
  }
}
