import { inject, Injectable } from '@angular/core'
import { TuiDialogService, TuiNotificationService } from '@taiga-ui/core'
import { TUI_CONFIRM, type TuiConfirmData } from '@taiga-ui/kit'
import { firstValueFrom } from 'rxjs'
import { t } from './messages.ts'

const SUCCESS_TIME = 4000

export interface Question {
  title: string
  text: string
  /** The button that goes ahead, named for what it does. */
  yes: string
  destructive?: boolean
}

/** The heavy half of `Feedback`. */
@Injectable({ providedIn: 'root' })
export class Popups {
  readonly #notifications = inject(TuiNotificationService)
  readonly #dialogs = inject(TuiDialogService)

  notify(appearance: 'positive' | 'negative', text: string): void {
    const autoClose = appearance === 'positive' ? SUCCESS_TIME : 0
    this.#notifications.open(text, { appearance, autoClose, size: 'm' }).subscribe()
  }

  confirm({ title, text, yes, destructive }: Question): Promise<boolean> {
    const appearance = destructive ? 'primary-destructive' : 'primary'
    const data: TuiConfirmData = { content: text, yes, no: t('ui.cancel'), appearance }
    const answer = this.#dialogs.open<boolean>(TUI_CONFIRM, { label: title, size: 's', data })
    return firstValueFrom(answer, { defaultValue: false })
  }
}
