import { inject, linkedSignal, signal } from '@angular/core'
import { toSignal } from '@angular/core/rxjs-interop'
import { ActivatedRoute } from '@angular/router'
import { CroftError } from '#src/core/error'
import { t } from './messages.ts'

export const MIN_PASSWORD_LENGTH = 8

/** The setup code and the first password, as they are typed. */
export class Credentials {
  readonly #fragment = toSignal(inject(ActivatedRoute).fragment)

  /** The link that is printed at the start brings it along. */
  readonly code = linkedSignal(() => new URLSearchParams(this.#fragment() ?? '').get('code') ?? '')
  readonly password = signal('')
  readonly repeated = signal('')

  codeMistake(): CroftError | null {
    return this.code().trim() === '' ? invalid(t('setup.code-missing')) : null
  }

  /** Throws the first mistake that can be found without asking. */
  checked(): { code: string; password: string } {
    const mistake = this.codeMistake() ?? this.#passwordMistake()
    if (mistake) throw mistake
    return { code: this.code(), password: this.password() }
  }

  #passwordMistake(): CroftError | null {
    if (this.password().length < MIN_PASSWORD_LENGTH) {
      return invalid(t('setup.too-short', { length: MIN_PASSWORD_LENGTH }))
    }
    return this.password() === this.repeated() ? null : invalid(t('setup.mismatch'))
  }
}

function invalid(message: string): CroftError {
  return new CroftError('InvalidRequest', message)
}
