import { inject, Injectable, linkedSignal, signal } from '@angular/core'
import { toSignal } from '@angular/core/rxjs-interop'
import { ActivatedRoute, Router } from '@angular/router'
import { CroftError } from '#src/core/error'
import { Api } from '../api/api.ts'
import { Language } from '../i18n/language.ts'
import { Session } from '../session/session.ts'
import { Operation } from '../ui/operation.ts'
import { t } from './messages.ts'
import type { FRESH_STEPS } from './step-marks.ts'

export const MIN_PASSWORD_LENGTH = 8

/** What the wizard has been told, and how far it has come. */
@Injectable()
export class Setup {
  readonly #api = inject(Api)
  readonly #session = inject(Session)
  readonly #router = inject(Router)
  readonly #language = inject(Language)
  readonly #fragment = toSignal(inject(ActivatedRoute).fragment)

  readonly step = signal<(typeof FRESH_STEPS)[number]>('welcome')
  /** Whether the server comes from a backup. That has a page of its own, after the password. */
  readonly restores = signal(false)
  /** The link that the server prints brings it along. */
  readonly code = linkedSignal(() => new URLSearchParams(this.#fragment() ?? '').get('code') ?? '')
  readonly name = signal('')
  readonly password = signal('')
  readonly repeated = signal('')
  readonly operation = new Operation()

  begin(): void {
    const isMissing = this.code().trim() === ''
    this.operation.error.set(isMissing ? invalid(t('setup.code-missing')) : null)
    if (!isMissing) this.step.set('account')
  }

  async execute(): Promise<void> {
    if (await this.operation.run(() => this.#execute())) {
      return this.restores() ? this.#session.refresh() : this.step.set('trust')
    }
    // The code is first checked now. What was typed since then stays.
    if (this.operation.error()?.kind === 'Authorization') this.step.set('welcome')
    // The server may have been set up meanwhile, from its command line.
    else if (this.operation.error()?.kind !== 'Network') await this.#session.refresh()
  }

  async #execute(): Promise<void> {
    const password = this.password()
    if (password.length < MIN_PASSWORD_LENGTH) {
      throw invalid(t('setup.too-short', { length: MIN_PASSWORD_LENGTH }))
    }
    if (password !== this.repeated()) throw invalid(t('setup.mismatch'))
    const { session } = await this.#api.call('setup.execute', {
      password,
      code: this.code(),
      name: this.name().trim() || null,
      language: this.#language.locale(),
    })
    if (session !== null) await this.#session.adopt(session)
    await this.#router.navigateByUrl(this.restores() ? '/restore?setup=true' : '/', {
      replaceUrl: true,
    })
  }
}

function invalid(message: string): CroftError {
  return new CroftError('InvalidRequest', message)
}
