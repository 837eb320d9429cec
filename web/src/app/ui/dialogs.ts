import { DestroyRef, inject, Injectable, type Type } from '@angular/core'
import { TuiDialogService, type TuiDialogContext } from '@taiga-ui/core'
import { injectContext, PolymorpheusComponent } from '@taiga-ui/polymorpheus'

/** Opens components that hold a `<croft-dialog-form>`. */
@Injectable({ providedIn: 'root' })
export class Dialogs {
  readonly #dialogs = inject(TuiDialogService)

  /** A click beside it does not close it, since that would lose what was typed. */
  open<Data>(component: Type<{ data: Data }>, label: string, data: NoInfer<Data>): void {
    const options = { label, data, size: 'm', dismissible: false } as const
    this.#dialogs.open(new PolymorpheusComponent(component), options).subscribe()
  }
}

/** What the calling component was opened with. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- `open` checks it.
export function dialogData<Data>(): Data {
  return injectContext<TuiDialogContext<void, unknown>>().data as Data
}

/**
 * Calls `next` when the calling component's dialog has faded out. Taiga then gives the page back to
 * the keyboard and to screen readers, even if another dialog has opened meanwhile.
 */
export function afterDialog(next: () => void): void {
  const observer = new MutationObserver(() => {
    if (document.querySelector('tui-modal')) return
    observer.disconnect()
    next()
  })
  inject(DestroyRef).onDestroy(() => {
    observer.observe(document.body, { childList: true, subtree: true })
  })
}
