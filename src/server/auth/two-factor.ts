import type { Logger } from 'pino'
import { CroftError } from '../../core/error.ts'
import type { Call } from '../api/call.ts'
import type { CommonStore } from '../api/common.ts'
import type { Attempts } from './attempts.ts'
import { t } from './messages.ts'
import { hashRecoveryCode, newRecoveryCodes } from './recovery-codes.ts'
import { endOtherSessions } from './sessions.ts'
import type { AuthState, StoredTotp } from './state.ts'
import { isTotpCode, loadTotp, newSecret, type Totp } from './totp.ts'
import { plainCode } from './typed-code.ts'

interface Parts {
  store: CommonStore
  log: Logger
  attempts: Attempts
  /** Applies `change` if `password` is the owner's. */
  withPassword<T>(password: string, call: Call, change: (auth: AuthState) => T): Promise<T>
}

/**
 * Two-factor sign-in, with an authenticator app or a recovery code. Turning it on ends all other
 * sessions. So every session has shown a code, and the password is enough to manage it from one.
 */
export class TwoFactor {
  readonly #parts: Parts
  /** Only the session that was shown a secret can make it the server's. */
  #offer: { secret: string; sessionId: string | null } | null = null

  constructor(parts: Parts) {
    this.#parts = parts
  }

  status(): { enabled: boolean; recoveryCodesLeft: number } {
    const { totp } = this.#parts.store.state.private.auth
    return { enabled: totp !== null, recoveryCodesLeft: totp?.recoveryHashes.length ?? 0 }
  }

  /** Offers a new secret. Nothing is stored until `enable` proves that an app has it. */
  async begin({ caller }: Call): Promise<{ secret: string; uri: string }> {
    const { state } = this.#parts.store
    assertOff(state.private.auth)
    const secret = newSecret()
    this.#offer = { secret, sessionId: caller.sessionId }
    return { secret, uri: (await loadTotp()).uri(secret, state.public.serverInfo.name) }
  }

  /** Returns the recovery codes, which are never shown again. */
  async enable(password: string, code: string, call: Call): Promise<string[]> {
    const totp = await loadTotp()
    const codes = newRecoveryCodes()
    await this.#parts.withPassword(password, call, (auth) => {
      assertOff(auth)
      if (this.#offer?.sessionId !== call.caller.sessionId) {
        throw invalid('not-begun', t('auth.totp-not-begun'))
      }
      const { secret } = this.#offer
      const lastStep = totp.stepOf(plainCode(code), secret)
      if (lastStep === null) throw invalid('wrong-code', t('auth.wrong-first-code'))
      auth.totp = { secret, lastStep, recoveryHashes: codes.map(hashRecoveryCode) }
      endOtherSessions(auth, call)
    })
    this.#offer = null
    this.#parts.log.info({ address: call.address }, 'turned two-factor sign-in on')
    return codes
  }

  async disable(password: string, call: Call): Promise<void> {
    await this.#parts.withPassword(password, call, (auth) => {
      auth.totp = null
    })
    this.#parts.log.info({ address: call.address }, 'turned two-factor sign-in off')
  }

  async replaceRecoveryCodes(password: string, call: Call): Promise<string[]> {
    const codes = newRecoveryCodes()
    await this.#parts.withPassword(password, call, ({ totp }) => {
      if (totp === null) throw invalid('off', t('auth.totp-off'))
      totp.recoveryHashes = codes.map(hashRecoveryCode)
    })
    this.#parts.log.info({ address: call.address }, 'replaced the recovery codes')
    return codes
  }

  /**
   * Returns the second step of a sign-in, to run in the update that adds the session. It checks
   * the code and uses it up in one go, so that of two sign-ins with one code only one succeeds.
   */
  async secondStep(typed: string, { address }: Call): Promise<(auth: AuthState) => void> {
    const code = plainCode(typed)
    const totp = isTotpCode(code) ? await loadTotp() : null
    return (auth) => {
      if (auth.totp === null) return
      if (code === '') throw refused('code-required', t('auth.code-required'))
      const succeeded =
        address === null
          ? null
          : this.#parts.attempts.begin(address, auth.knownAddresses.includes(address), {
              short: totp !== null,
            })
      if (!(totp ? useTotpCode(auth.totp, code, totp) : useRecoveryCode(auth.totp, code))) {
        this.#parts.log.warn({ address }, 'refused a wrong code that came with the right password')
        throw refused('wrong-code', t('auth.wrong-code'))
      }
      succeeded?.()
    }
  }
}

function useTotpCode(stored: StoredTotp, code: string, totp: Totp): boolean {
  const step = totp.stepOf(code, stored.secret, stored.lastStep)
  if (step !== null) stored.lastStep = step
  return step !== null
}

function useRecoveryCode({ recoveryHashes }: StoredTotp, code: string): boolean {
  const index = recoveryHashes.indexOf(hashRecoveryCode(code))
  if (index >= 0) recoveryHashes.splice(index, 1)
  return index >= 0
}

function assertOff(auth: AuthState): void {
  if (auth.totp !== null) throw invalid('on', t('auth.totp-on'))
}

function refused(reason: string, message: string): CroftError {
  return new CroftError('Authorization', message, { info: { reason } })
}

/** Not `Authorization`, which tells a client that has a session that it has lost it. */
function invalid(reason: string, message: string): CroftError {
  return new CroftError('InvalidRequest', message, { info: { reason } })
}
