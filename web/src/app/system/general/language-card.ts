import { Component, computed, inject, signal } from '@angular/core'
import { TuiButton, TuiNotification } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { CroftError } from '#src/core/error'
import type { Locale } from '#src/core/i18n/locale'
import { Api } from '../../api/api.ts'
import { Packages } from '../../packages/packages.ts'
import { Card } from '../../ui/card.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { LanguageChoice } from './language-choice.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-language-card',
  imports: [Card, LanguageChoice, Problem, TuiButton, TuiButtonLoading, TuiNotification],
  template: `
    <croft-card [heading]="t('general.language')" [description]="t('general.language-about')">
      <croft-language-choice [save]="save" />
      @if (changed() && installed().length > 0) {
        <div tuiNotification appearance="info" size="m" role="status">
          <p>{{ t('general.services-later') }}</p>
          <button
            tuiButton
            type="button"
            size="s"
            appearance="outline-grayscale"
            [loading]="applying.busy()"
            (click)="applyToServices()"
          >
            {{ t('general.services-now') }}
          </button>
        </div>
      }
      <croft-problem [error]="applying.error()" />
    </croft-card>
  `,
  styles: `
    p + button {
      margin-block-start: 0.5rem;
    }
  `,
})
export class LanguageCard {
  readonly #api = inject(Api)
  readonly #packages = inject(Packages)
  readonly #feedback = inject(Feedback)

  protected readonly t = t
  protected readonly changed = signal(false)
  protected readonly applying = new Operation()
  protected readonly installed = computed(() =>
    this.#packages.all().filter(({ stateInfo }) => stateInfo.state === 'installed'),
  )

  protected readonly save = async (language: Locale | null): Promise<void> => {
    await this.#api.call('server.set-language', { language })
    this.changed.set(true)
  }

  /** A package reads its language once, when its sandbox is made. */
  protected async applyToServices(): Promise<void> {
    const question = {
      title: t('general.services-question'),
      text: t('general.services-pause'),
      yes: t('general.services-restart'),
    }
    if (!(await this.#feedback.confirm(question))) return
    await this.applying.run(async () => {
      const failures: string[] = []
      for (const { id, manifest } of this.installed()) {
        await this.#api.call('package.rebuild', { id }).catch((error: unknown) => {
          failures.push(`${manifest.title}: ${CroftError.from(error).message}`)
        })
      }
      if (failures.length > 0) throw new Error(failures.join('\n'))
      this.changed.set(false)
      this.#feedback.success(t('general.services-done'))
    })
  }
}
