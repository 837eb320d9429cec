import { Component, inject } from '@angular/core'
import { Router } from '@angular/router'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Language } from '../i18n/language.ts'
import { Session } from '../session/session.ts'
import { Credentials } from '../setup/credentials.ts'
import { FirstPassword } from '../setup/first-password.ts'
import { LanguageButtons } from '../setup/language-buttons.ts'
import { t as tSetup } from '../setup/messages.ts'
import { Operation } from '../ui/operation.ts'
import { Problem } from '../ui/problem.ts'
import { SoloPage } from '../ui/solo-page.ts'
import { TextField } from '../ui/text-field.ts'
import { TUNNEL_API } from './api.ts'
import { t } from './messages.ts'

@Component({
  selector: 'croft-first-run',
  imports: [
    FirstPassword,
    LanguageButtons,
    Problem,
    SoloPage,
    TextField,
    TuiButton,
    TuiButtonLoading,
  ],
  template: `
    <croft-solo-page [heading]="t('tunnel.welcome')" [description]="t('tunnel.welcome-text')">
      <form class="stack" (submit)="$event.preventDefault(); submit()">
        <croft-language-buttons />
        <croft-text-field
          [label]="tSetup('setup.code')"
          [hint]="t('tunnel.code-hint')"
          [maxLength]="64"
          [(value)]="credentials.code"
        />
        <croft-first-password [of]="credentials" />
        <croft-problem [error]="operation.error()" />
        <button tuiButton type="submit" [loading]="operation.busy()">
          {{ t('tunnel.set-up') }}
        </button>
      </form>
    </croft-solo-page>
  `,
  styles: `
    :host {
      --width: 36rem;
    }
  `,
})
export class FirstRun {
  readonly #api = inject(TUNNEL_API)
  readonly #session = inject(Session)
  readonly #router = inject(Router)
  readonly #language = inject(Language)

  protected readonly t = t
  protected readonly tSetup = tSetup
  protected readonly credentials = new Credentials()
  protected readonly operation = new Operation()

  protected async submit(): Promise<void> {
    await this.operation.run(async () => {
      const setup = { ...this.credentials.checked(), language: this.#language.locale() }
      const { session } = await this.#api.call('setup.execute', setup)
      if (session !== null) await this.#session.adopt(session)
      // The code leaves the address and the history.
      await this.#router.navigateByUrl('/', { replaceUrl: true })
    })
    // After a refusal too: the tunnel may have been set up meanwhile, from its command line.
    if (this.operation.error()?.kind !== 'Network') await this.#session.refresh()
  }
}
