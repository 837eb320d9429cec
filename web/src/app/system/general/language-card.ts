import { Component, computed, inject, linkedSignal, signal } from '@angular/core'
import { TuiButton, TuiNotification } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { CroftError } from '#src/core/error'
import { languageOf, LOCALES, type Locale } from '#src/core/i18n/locale'
import { Api } from '../../api/api.ts'
import { State } from '../../api/state.ts'
import { LANGUAGE_NAMES } from '../../i18n/language.ts'
import { Packages } from '../../packages/packages.ts'
import { Card } from '../../ui/card.ts'
import { Feedback } from '../../ui/feedback.ts'
import { Operation } from '../../ui/operation.ts'
import { Problem } from '../../ui/problem.ts'
import { Choice, type Option } from '../../ui/choice.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-language-card',
  imports: [Card, Choice, Problem, TuiButton, TuiButtonLoading, TuiNotification],
  template: `
    <croft-card [heading]="t('general.language')" [description]="t('general.language-about')">
      <croft-choice
        group="language"
        [label]="t('general.language')"
        [options]="options()"
        [value]="language()"
        (valueChange)="choose($event)"
      />
      <croft-problem [error]="error()" />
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
    croft-choice {
      --column: max(11rem, 30%);
    }
    p + button {
      margin-block-start: 0.5rem;
    }
  `,
})
export class LanguageCard {
  readonly #api = inject(Api)
  readonly #state = inject(State)
  readonly #packages = inject(Packages)
  readonly #feedback = inject(Feedback)
  readonly #stored = computed(() => this.#state.server().language)

  protected readonly t = t
  protected readonly language = linkedSignal(this.#stored)
  protected readonly error = signal<unknown>(null)
  protected readonly changed = signal(false)
  protected readonly applying = new Operation()
  protected readonly installed = computed(() =>
    this.#packages.all().filter(({ stateInfo }) => stateInfo.state === 'installed'),
  )
  protected readonly options = computed((): Option<Locale | null>[] => [
    { value: null, label: t('general.automatic') },
    ...LOCALES.map((value) => ({ value, label: LANGUAGE_NAMES[value], lang: languageOf(value) })),
  ])

  /** Not an `Operation`, which would drop the second of two quick choices. */
  protected async choose(language: Locale | null): Promise<void> {
    this.language.set(language)
    this.error.set(null)
    try {
      await this.#api.call('server.set-language', { language })
      this.changed.set(true)
    } catch (error) {
      this.error.set(error)
      this.language.set(this.#stored())
    }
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
