import { Component, inject, output, signal, viewChild, type ElementRef } from '@angular/core'
import { TuiButton } from '@taiga-ui/core'
import { TuiButtonLoading } from '@taiga-ui/kit'
import type { Result } from '#src/client/index'
import { Api } from '../../api/api.ts'
import { Fetched } from '../../api/fetched.ts'
import { Card } from '../../ui/card.ts'
import { FetchStatus } from '../../ui/fetch-status.ts'
import { FocusFirst } from '../../ui/focus-first.ts'
import { Operation } from '../../ui/operation.ts'
import { Pill } from '../../ui/pill.ts'
import { Problem } from '../../ui/problem.ts'
import { Enrolment } from './enrolment.ts'
import { PasswordForm } from './password-form.ts'
import { RecoveryCodes } from './recovery-codes.ts'
import { t } from './two-factor-messages.ts'

const FEW_CODES = 3

type Step =
  | { name: 'status' | 'disable' | 'renew' }
  | { name: 'enrol'; offer: Result<'auth.totp.begin'> }
  | { name: 'codes'; codes: string[] }

/** Its steps are in the page, because a stray click would close a dialog and lose the codes. */
@Component({
  selector: 'croft-two-factor',
  imports: [
    Card,
    Enrolment,
    FetchStatus,
    FocusFirst,
    PasswordForm,
    Pill,
    Problem,
    RecoveryCodes,
    TuiButton,
    TuiButtonLoading,
  ],
  templateUrl: 'two-factor.html',
  styles: `
    .few {
      color: var(--croft-text-warning);
    }
  `,
})
export class TwoFactor {
  readonly #api = inject(Api)

  readonly othersSignedOut = output()

  protected readonly t = t
  protected readonly fewCodes = FEW_CODES
  protected readonly status = new Fetched(() => this.#api.call('auth.totp.status'))
  protected readonly step = signal<Step>({ name: 'status' })
  protected readonly beginning = new Operation()
  protected readonly body = viewChild.required<ElementRef<HTMLElement>>('body')

  protected readonly disable = async (password: string): Promise<void> => {
    await this.#api.call('auth.totp.disable', { password })
    await this.status.reload()
    this.go({ name: 'status' })
  }

  protected readonly renew = async (password: string): Promise<void> => {
    const { recoveryCodes } = await this.#api.call('auth.totp.new-recovery-codes', { password })
    this.#showCodes(recoveryCodes)
  }

  protected async begin(): Promise<void> {
    await this.beginning.run(async () => {
      this.go({ name: 'enrol', offer: await this.#api.call('auth.totp.begin') })
    })
  }

  protected enabled(codes: string[]): void {
    this.#showCodes(codes)
    this.othersSignedOut.emit()
  }

  /** The button that had the focus goes with the step that it was in. */
  protected go(step: Step): void {
    this.step.set(step)
    this.body().nativeElement.focus()
  }

  #showCodes(codes: string[]): void {
    this.go({ name: 'codes', codes })
    void this.status.reload()
  }
}
