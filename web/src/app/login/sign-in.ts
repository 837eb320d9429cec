import { Component, inject, input, signal } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import { Api } from '../api/api.ts'
import { Session } from '../session/session.ts'
import { FocusFirst } from '../ui/focus-first.ts'
import { Operation } from '../ui/operation.ts'
import { PasswordField } from '../ui/password-field.ts'
import { Problem } from '../ui/problem.ts'
import { SoloPage } from '../ui/solo-page.ts'
import { TextField } from '../ui/text-field.ts'
import { t } from './messages.ts'

/** The sign-in page of a server or a tunnel. */
@Component({
  selector: 'croft-sign-in',
  imports: [FocusFirst, PasswordField, Problem, SoloPage, TextField, TuiButton, TuiButtonLoading],
  template: `
    <croft-solo-page [heading]="t('login.heading')" [description]="description()">
      <form class="stack" croftFocusFirst (submit)="$event.preventDefault(); signIn()">
        <croft-password-field [label]="t('login.password')" [(value)]="password" />
        @if (needsCode()) {
          <croft-text-field
            croftFocusFirst
            autocomplete="one-time-code"
            [label]="t('login.code')"
            [hint]="t('login.code-hint')"
            [(value)]="code"
          />
        }
        <croft-problem [error]="operation.error()" />
        <button tuiButton type="submit" [loading]="operation.busy()">
          {{ t('login.submit') }}
        </button>
      </form>
      <details class="muted">
        <summary>{{ t('login.forgot') }}</summary>
        <p>{{ remedy() }}</p>
        <code>{{ command() }}</code>
      </details>
    </croft-solo-page>
  `,
  styles: `
    details p {
      margin-block: 0.5rem;
    }
  `,
})
export class SignIn {
  readonly #api = inject(Api)
  readonly #session = inject(Session)

  readonly description = input.required<string>()
  /** What to do about a lost password, and the command for it. */
  readonly remedy = input.required<string>()
  readonly command = input.required<string>()

  protected readonly t = t
  protected readonly password = signal('')
  protected readonly code = signal('')
  protected readonly needsCode = signal(false)
  protected readonly operation = new Operation()

  protected async signIn(): Promise<void> {
    if (this.password() === '') return
    await this.operation.run(async () => {
      const code = this.code().trim()
      const credentials = { password: this.password(), ...(code && { code }) }
      const { session } = await this.#api.call('auth.login', credentials)
      await this.#session.adopt(session)
      await this.#session.refresh()
    })
    if (!this.needsCode() && asksForCode(this.operation.error()?.info)) {
      this.needsCode.set(true)
      this.operation.error.set(null)
    }
  }
}

function asksForCode(info: unknown): boolean {
  return info instanceof Object && 'reason' in info && info.reason === 'code-required'
}
