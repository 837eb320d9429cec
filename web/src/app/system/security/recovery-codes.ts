import { Component, computed, inject, input, output } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { LiveState } from '../../api/live-state.ts'
import { askBeforeLeaving } from '../../ui/ask-before-leaving.ts'
import { CopyButton } from '../../ui/copy-button.ts'
import { download } from '../../ui/download.ts'
import { t } from './two-factor-messages.ts'

/** New recovery codes, at the only time that they can be shown. */
@Component({
  selector: 'croft-recovery-codes',
  imports: [CopyButton, TuiButton],
  host: { class: 'stack' },
  template: `
    <div>
      <h3>{{ t('two-factor.save-codes') }}</h3>
      <p class="muted">{{ t('two-factor.codes-about') }}</p>
    </div>
    <div class="codes">
      <ul class="grid grow">
        @for (code of codes(); track code) {
          <li>
            <code>{{ code }}</code>
          </li>
        }
      </ul>
      <croft-copy-button [value]="text()" />
    </div>
    <div class="row">
      <button
        tuiButton
        type="button"
        size="m"
        appearance="secondary"
        iconStart="@tui.download"
        (click)="save()"
      >
        {{ t('two-factor.download') }}
      </button>
      <button tuiButton type="button" size="m" (click)="saved.emit()">
        {{ t('two-factor.saved') }}
      </button>
    </div>
  `,
  styles: `
    .codes {
      display: flex;
      align-items: flex-start;
      padding: 0.5rem;
      border-radius: var(--tui-radius-m);
      background: var(--tui-background-base-alt);
    }
    .codes ul {
      --column: max(11rem, 40%);
      gap: 0.25rem 1rem;
      padding: 0.25rem 0.5rem;
    }
  `,
})
export class RecoveryCodes {
  readonly #state = inject(LiveState)

  readonly codes = input.required<string[]>()
  readonly saved = output()

  protected readonly t = t
  protected readonly text = computed(() => this.codes().join('\n'))

  constructor() {
    askBeforeLeaving(() => ({
      title: t('two-factor.leave'),
      text: t('two-factor.leave-why'),
      yes: t('two-factor.leave-anyway'),
    }))
  }

  protected save(): void {
    const heading = t('two-factor.file-heading', { name: this.#state.name() })
    download(`${this.#state.shortName()}-recovery-codes.txt`, [`${heading}\n\n${this.text()}\n`])
  }
}
