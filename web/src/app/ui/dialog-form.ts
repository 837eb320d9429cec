import {
  afterRenderEffect,
  booleanAttribute,
  Component,
  DestroyRef,
  inject,
  input,
  viewChild,
  type ElementRef,
} from '@angular/core'
import { TuiButton, type TuiDialogContext } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { injectContext } from '@taiga-ui/polymorpheus'
import { Feedback } from './feedback.ts'
import { t } from './messages.ts'
import { Operation } from './operation.ts'
import { Problem } from './problem.ts'

/** The form of a dialog. It closes once its work is done, and otherwise stays with the cause. */
@Component({
  selector: 'croft-dialog-form',
  imports: [Problem, TuiButton, TuiButtonLoading],
  template: `
    <form class="stack" (submit)="$event.preventDefault(); submit()">
      <ng-content />
      <croft-problem [error]="operation.error()" />
      <div #buttons class="row">
        <button
          tuiButton
          type="button"
          size="m"
          appearance="secondary-grayscale"
          (click)="context.completeWith()"
        >
          {{ t('ui.cancel') }}
        </button>
        <button
          tuiButton
          type="submit"
          size="m"
          [appearance]="destructive() ? 'primary-destructive' : 'primary'"
          [loading]="operation.busy()"
        >
          {{ yes() }}
        </button>
      </div>
    </form>
  `,
  styles: `
    form {
      margin-block-start: 0.75rem;
    }
    .row {
      justify-content: end;
    }
  `,
})
export class DialogForm {
  readonly #feedback = inject(Feedback)
  readonly #lifetime = inject(DestroyRef)

  /** The button that goes ahead, named for what it does. */
  readonly yes = input.required<string>()
  readonly destructive = input(false, { transform: booleanAttribute })
  readonly work = input.required<() => Promise<unknown>>()

  protected readonly t = t
  protected readonly context = injectContext<TuiDialogContext>()
  protected readonly operation = new Operation()
  protected readonly end = viewChild.required<ElementRef<HTMLElement>>('buttons')

  constructor() {
    // Enter submits from the top of a long form too, where the cause would be out of sight.
    afterRenderEffect(() => {
      if (this.operation.error()) this.end().nativeElement.scrollIntoView({ block: 'nearest' })
    })
  }

  protected async submit(): Promise<void> {
    if (await this.operation.run(this.work())) this.context.completeWith()
    else if (this.#lifetime.destroyed) this.#feedback.failure(this.operation.error())
  }
}
