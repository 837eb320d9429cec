import { Component, inject, input, output, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../api/api.ts'
import { Backups } from '../backups/backups.ts'
import { additionOf, draftOf } from '../backups/targets/draft.ts'
import { LocationFields } from '../backups/targets/location-fields.ts'
import { t as tTarget } from '../backups/targets/messages.ts'
import { Operation } from '../ui/operation.ts'
import { PasswordField } from '../ui/password-field.ts'
import { Problem } from '../ui/problem.ts'
import { t } from './messages.ts'

/** Opens a target that holds backups already. It makes nothing there. */
@Component({
  selector: 'croft-target-step',
  imports: [LocationFields, PasswordField, Problem, TuiButton, TuiButtonLoading],
  template: `
    <form class="stack" (submit)="$event.preventDefault(); open()">
      @if (targets().length > 0) {
        <div class="row">
          <span class="muted">{{ t('recovery.known') }}</span>
          @for (target of targets(); track target.name) {
            <button
              tuiButton
              type="button"
              size="s"
              appearance="secondary"
              (click)="opened.emit(target.name)"
            >
              {{ target.name }}
            </button>
          }
        </div>
      }
      <croft-location-fields existing [(draft)]="draft" />
      <croft-password-field
        autocomplete="new-password"
        [label]="tTarget('target.password')"
        [(value)]="password"
      />
      <croft-problem [error]="operation.error()" />
      <div class="row buttons">
        <button tuiButton type="button" appearance="secondary-grayscale" (click)="skipped.emit()">
          {{ skip() }}
        </button>
        <button tuiButton type="submit" [loading]="operation.busy()">
          {{ t('recovery.look') }}
        </button>
      </div>
    </form>
  `,
  styleUrl: 'step.less',
})
export class TargetStep {
  readonly #api = inject(Api)

  /** The label of the way out. */
  readonly skip = input.required<string>()
  readonly skipped = output()
  readonly opened = output<string>()

  protected readonly t = t
  protected readonly tTarget = tTarget
  protected readonly targets = inject(Backups).targets
  protected readonly draft = signal(draftOf())
  protected readonly password = signal('')
  protected readonly operation = new Operation()

  protected async open(): Promise<void> {
    const draft = { ...this.draft(), name: this.#freeName(), password: this.password() }
    await this.operation.run(async () => {
      await this.#api.call('backup.target.add', additionOf(draft, { existing: true }))
      this.opened.emit(draft.name)
    })
  }

  #freeName(): string {
    const taken = this.targets().map(({ name }) => name)
    let name = 'backups'
    for (let number = 2; taken.includes(name); number++) name = `backups-${number}`
    return name
  }
}
