import { Component, DestroyRef, inject, signal } from '@angular/core'
import { FormsModule } from '@angular/forms'
import { Router } from '@angular/router'
import { TuiButton, TuiCheckbox, TuiLabel, type TuiDialogContext } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { injectContext } from '@taiga-ui/polymorpheus'
import { Api } from '../../api/api.ts'
import { ImpactNote } from '../../packages/impact-note.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { t } from './messages.ts'

interface Subject {
  id: string
  title: string
}

@Component({
  selector: 'croft-uninstall-dialog',
  imports: [FormsModule, ImpactNote, Problem, TuiButton, TuiButtonLoading, TuiCheckbox, TuiLabel],
  host: { class: 'stack' },
  template: `
    <p aria-live="polite">{{ t(keepData() ? 'uninstall.keeps' : 'uninstall.deletes') }}</p>
    <croft-impact-note [packageId]="context.data.id" [version]="null" />
    <label tuiLabel>
      <input tuiCheckbox type="checkbox" [(ngModel)]="keepData" />
      {{ t('uninstall.keep') }}
    </label>
    <croft-problem [error]="operation.error()" />
    @if (hasFailed()) {
      <label tuiLabel>
        <input tuiCheckbox type="checkbox" [(ngModel)]="force" />
        {{ t('uninstall.force') }}
      </label>
    }
    <div class="row">
      <button
        tuiButton
        type="button"
        size="m"
        appearance="secondary-grayscale"
        (click)="context.completeWith()"
      >
        {{ t('uninstall.cancel') }}
      </button>
      <button
        tuiButton
        type="button"
        size="m"
        appearance="primary-destructive"
        [loading]="operation.busy()"
        (click)="uninstall()"
      >
        {{ t('uninstall.button') }}
      </button>
    </div>
  `,
  styles: `
    .row {
      justify-content: end;
    }
  `,
})
export class UninstallDialog {
  readonly #api = inject(Api)
  readonly #router = inject(Router)
  readonly #feedback = inject(Feedback)
  readonly #lifetime = inject(DestroyRef)

  protected readonly t = t
  protected readonly context = injectContext<TuiDialogContext<void, Subject>>()
  protected readonly keepData = signal(false)
  protected readonly force = signal(false)
  protected readonly hasFailed = signal(false)
  protected readonly operation = new Operation()

  protected async uninstall(): Promise<void> {
    const { id, title } = this.context.data
    const params = { id, soft: this.keepData(), force: this.force() }
    if (await this.operation.run(() => this.#api.call('package.uninstall', params))) {
      const isWatched = !this.#lifetime.destroyed
      this.context.completeWith()
      this.#feedback.success(t('uninstall.done', { title }))
      if (isWatched) await this.#router.navigateByUrl('/')
    } else if (this.#lifetime.destroyed) this.#feedback.failure(this.operation.error())
    else this.hasFailed.set(this.operation.error() !== null)
  }
}
