import { Clipboard } from '@angular/cdk/clipboard'
import { Component, inject, input, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { Feedback } from './feedback.ts'
import { t } from './messages.ts'

const CONFIRMATION_TIME = 2000

@Component({
  selector: 'croft-copy-button',
  imports: [TuiButton],
  template: `
    <button
      tuiIconButton
      type="button"
      size="s"
      appearance="flat-grayscale"
      [iconStart]="copied() ? '@tui.check' : '@tui.copy'"
      [title]="t('ui.copy')"
      (click)="copy()"
    >
      {{ t('ui.copy') }}
    </button>
    <span class="visually-hidden" role="status">{{ copied() ? t('ui.copied') : '' }}</span>
  `,
  styles: `
    :host {
      position: relative;
      display: inline-flex;
    }
  `,
})
export class CopyButton {
  readonly #clipboard = inject(Clipboard)
  readonly #feedback = inject(Feedback)

  readonly value = input.required<string>()

  protected readonly t = t
  protected readonly copied = signal(false)

  protected async copy(): Promise<void> {
    if (!(await this.#write())) return this.#feedback.failure(t('ui.copy-failed'))
    this.copied.set(true)
    setTimeout(() => this.copied.set(false), CONFIRMATION_TIME)
  }

  async #write(): Promise<boolean> {
    try {
      await navigator.clipboard.writeText(this.value())
      return true
    } catch {
      // Over plain HTTP there is only the older way.
      return this.#clipboard.copy(this.value())
    }
  }
}
