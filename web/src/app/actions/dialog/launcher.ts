import { inject, Injectable } from '@angular/core'
import { TuiDialogService } from '@taiga-ui/core'
import { PolymorpheusComponent } from '@taiga-ui/polymorpheus'
import { defer, lastValueFrom } from 'rxjs'
import { CroftError } from '#src/core/error'
import { own } from '#src/core/own'
import { Api } from '../../api/api.ts'
import { Validator } from '../../forms/model/validator.ts'
import { Packages } from '../../packages/packages.ts'
import { Feedback } from '../../ui/feedback.ts'
import type { ActionRequest } from '../actions.ts'
import { t as shared } from '../messages.ts'
import { obstacleTo } from '../obstacle.ts'
import { ActionDialog, type ActionDialogData } from './action-dialog.ts'
import { ActionRun } from './action-run.ts'
import { t } from './messages.ts'

/** The heavy half of `Actions`. */
@Injectable({ providedIn: 'root' })
export class Launcher {
  readonly #api = inject(Api)
  readonly #dialogs = inject(TuiDialogService)
  readonly #feedback = inject(Feedback)
  readonly #packages = inject(Packages)

  /** Resolves when the dialog has closed. */
  async launch(request: ActionRequest): Promise<boolean> {
    const { packageId, actionId } = request
    const target = this.#packages.find(packageId)
    const action = own(target?.actions ?? {}, actionId)
    const obstacle = obstacleTo(actionId, target, packageId)
    if (!target || !action || obstacle) throw new CroftError('Action', obstacle?.text ?? actionId)

    if (action.warning) {
      const yes = action.hasInput ? t('action.continue') : shared('action.run')
      const question = { title: action.name, text: action.warning, yes }
      if (!(await this.#feedback.confirm(question))) return false
    }

    const validator = new Validator()
    const run = new ActionRun(this.#api, request, action.hasInput, validator.validate)
    const mayClose = (): Promise<boolean> => this.#mayClose(run)
    const data: ActionDialogData = { run, action, target, task: request.task, mayClose }
    const closable = defer(mayClose)
    // A result may be a password that is shown this once, and must survive a stray click.
    const dismissible = defer(async () => run.result() === null && mayClose())
    const options = { data, closable, dismissible }
    void run.begin()
    await lastValueFrom(this.#dialogs.open(new PolymorpheusComponent(ActionDialog), options), {
      defaultValue: undefined,
    })
    run.abandon()?.catch((error: unknown) => this.#feedback.failure(error))
    validator.close()
    if (run.done() && !run.result()) this.#feedback.success(t('action.done', { name: action.name }))
    return run.done()
  }

  async #mayClose(run: ActionRun): Promise<boolean> {
    if (!run.wouldLoseWork()) return true
    return this.#feedback.confirm(
      run.underWay()
        ? { title: t('action.leave-title'), text: t('action.leave-text'), yes: t('action.leave') }
        : {
            title: t('action.discard-title'),
            text: t('action.discard-text'),
            yes: t('action.discard'),
            destructive: true,
          },
    )
  }
}
