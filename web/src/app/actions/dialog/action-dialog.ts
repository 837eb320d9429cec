import { Component, computed, effect, inject, viewChild, type ElementRef } from '@angular/core'
import { takeUntilDestroyed } from '@angular/core/rxjs-interop'
import { NavigationStart, Router } from '@angular/router'
import { TuiButton, TuiLoader, type TuiDialogContext } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { injectContext } from '@taiga-ui/polymorpheus'
import type { ActionMetadata } from '#src/package/abi/actions'
import type { Task } from '#src/package/abi/tasks'
import { FormView } from '../../forms/form-view.ts'
import type { Package } from '../../packages/package.ts'
import { Problem } from '../../ui/problem.ts'
import type { ActionRun } from './action-run.ts'
import { t } from './messages.ts'
import { ResultView } from './result-view.ts'
import { TaskNote } from './task-note.ts'

export interface ActionDialogData {
  run: ActionRun
  action: ActionMetadata
  target: Package
  task: Task | undefined
  /** Asks the owner first, if something would be lost. */
  mayClose: () => Promise<boolean>
}

/** An action's form, its progress, and then its result. */
@Component({
  selector: 'croft-action-dialog',
  imports: [FormView, Problem, ResultView, TaskNote, TuiButton, TuiButtonLoading, TuiLoader],
  host: { class: 'stack', '(window:beforeunload)': 'beforeUnload($event)' },
  templateUrl: './action-dialog.html',
  styleUrl: './action-dialog.less',
})
export class ActionDialog {
  protected readonly t = t
  protected readonly context = injectContext<TuiDialogContext<undefined, ActionDialogData>>()
  protected readonly data = this.context.data
  protected readonly run = this.data.run
  protected readonly formView = viewChild(FormView)
  protected readonly heading = viewChild.required<ElementRef<HTMLElement>>('heading')

  protected readonly title = computed(() => {
    const result = this.run.result()
    return (result?.version === '1' && result.title) || this.data.action.name
  })

  constructor() {
    effect(() => {
      if (this.run.result()) this.heading().nativeElement.focus()
      else if (this.run.done()) this.context.completeWith(undefined)
    })
    const router = inject(Router)
    // Any navigation closes dialogs, so the browser's Back must ask as the other ways out do.
    router.events.pipe(takeUntilDestroyed()).subscribe((event) => {
      const isBack = event instanceof NavigationStart && event.navigationTrigger === 'popstate'
      if (!isBack || !this.run.wouldLoseWork()) return
      router.currentNavigation()?.abort()
      void this.close()
    })
  }

  protected async submit(): Promise<void> {
    await this.run.submit()
    if (!this.run.done()) this.formView()?.focusFirstProblem()
  }

  protected async close(): Promise<void> {
    if (await this.data.mayClose()) this.context.completeWith(undefined)
  }

  protected beforeUnload(event: Event): void {
    if (this.run.wouldLoseWork()) event.preventDefault()
  }
}
