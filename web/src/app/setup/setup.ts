import { inject, Injectable, signal } from '@angular/core'
import { Router } from '@angular/router'
import { Api } from '../api/api.ts'
import { Language } from '../i18n/language.ts'
import { Session } from '../session/session.ts'
import { Operation } from '../ui/operation.ts'
import { Credentials } from './credentials.ts'
import type { FRESH_STEPS } from './step-marks.ts'

/** What the wizard has been told, and how far it has come. */
@Injectable()
export class Setup {
  readonly #api = inject(Api)
  readonly #session = inject(Session)
  readonly #router = inject(Router)
  readonly #language = inject(Language)

  readonly step = signal<(typeof FRESH_STEPS)[number]>('welcome')
  /** Whether the server comes from a backup. That has a page of its own, after the password. */
  readonly restores = signal(false)
  readonly credentials = new Credentials()
  readonly name = signal('')
  readonly operation = new Operation()

  begin(): void {
    const mistake = this.credentials.codeMistake()
    this.operation.error.set(mistake)
    if (!mistake) this.step.set('account')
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
    const { session } = await this.#api.call('setup.execute', {
      ...this.credentials.checked(),
      name: this.name().trim() || null,
      language: this.#language.locale(),
    })
    if (session !== null) await this.#session.adopt(session)
    await this.#router.navigateByUrl(this.restores() ? '/restore?setup=true' : '/', {
      replaceUrl: true,
    })
  }
}
