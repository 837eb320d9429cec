import type { Logger } from 'pino'
import { CroftError } from '../../core/error.ts'
import type { Locale } from '../../core/i18n/locale.ts'
import type { Call } from '../api/call.ts'
import type { CommonStore } from '../api/common.ts'
import type { Streams } from '../api/streams.ts'
import { Attempts } from './attempts.ts'
import { t } from './messages.ts'
import { hashPassword, verifyPassword } from './password.ts'
import { addSession, endOtherSessions, Sessions } from './sessions.ts'
import { matchesSetupCode, newSetupCode } from './setup-code.ts'
import type { AuthState } from './state.ts'
import { TwoFactor } from './two-factor.ts'

interface Setup {
  password: string
  code?: string | null
  name?: string | null
  language?: Locale | null
}

interface Parts {
  store: CommonStore
  streams: Streams
  log: Logger
  /** The command that manages this daemon, for errors to name. */
  croft?: string
}

/** First-run setup and the owner's password. */
export class Auth {
  readonly sessions: Sessions
  readonly twoFactor: TwoFactor
  readonly #store: CommonStore
  readonly #log: Logger
  readonly #advice: { croft: string }
  readonly #code = newSetupCode()
  readonly #attempts = new Attempts()
  #hashing: Promise<unknown> = Promise.resolve()

  constructor({ store, streams, log, croft = 'croft' }: Parts) {
    this.#advice = { croft }
    this.#store = store
    this.#log = log
    this.sessions = new Sessions(store, log)
    this.twoFactor = new TwoFactor({
      store,
      log,
      attempts: this.#attempts,
      withPassword: async (password, call, change) =>
        this.#updateIfUnchanged(await this.#check(password, call), change),
    })

    let known = this.#state.sessions
    store.watch(
      (state) => state.private.auth.sessions,
      (current) => {
        for (const id of Object.keys(known)) if (!Object.hasOwn(current, id)) streams.revoke(id)
        known = current
      },
    )
  }

  /** What setup over the network must present. Null once the server is set up. */
  get setupCode(): string | null {
    return this.#state.passwordHash === null ? this.#code : null
  }

  /** Sets the first password. A caller from the network is signed in, and gets its token. */
  async setUp({ password, code, name, language }: Setup, call: Call): Promise<string | null> {
    this.#assertNotSetUp(this.#state)
    if (call.address !== null) {
      const succeeded = this.#attempts.begin(call.address, false)
      if (!matchesSetupCode(code ?? '', this.#code)) {
        this.#log.info({ address: call.address }, 'refused a wrong setup code')
        throw new CroftError('Authorization', t('auth.wrong-setup-code', this.#advice))
      }
      succeeded()
    }
    const passwordHash = await this.#inTurn(() => hashPassword(password))
    const token = await this.#store.update((state) => {
      // Someone else may have finished while the password was being hashed.
      this.#assertNotSetUp(state.private.auth)
      state.private.auth.passwordHash = passwordHash
      if (name) state.public.serverInfo.name = name
      if (language) state.public.serverInfo.language = language
      return call.address === null ? null : addSession(state.private.auth, call)
    })
    this.#log.info({ address: call.address }, 'set up')
    return token
  }

  /** `code` is looked at only if the password is right and two-factor sign-in is on. */
  async logIn(password: string, call: Call, code?: string | null): Promise<string> {
    const checked = await this.#check(password, call)
    const secondStep = await this.twoFactor.secondStep(code ?? '', call)
    const token = await this.#updateIfUnchanged(checked, (auth) => {
      secondStep(auth)
      return addSession(auth, call)
    })
    this.#log.info({ address: call.address }, 'signed in')
    return token
  }

  /** Ends every other session. */
  async changePassword(old: string, next: string, call: Call): Promise<void> {
    const checked = await this.#check(old, call)
    const passwordHash = await this.#inTurn(() => hashPassword(next))
    await this.#updateIfUnchanged(checked, (auth) => {
      auth.passwordHash = passwordHash
      endOtherSessions(auth, call)
    })
    this.#log.info({ address: call.address }, 'changed the password')
  }

  /** For an owner who is locked out. Ends every session, and turns two-factor sign-in off. */
  async resetPassword(next: string, call: Call): Promise<void> {
    const passwordHash = await this.#inTurn(() => hashPassword(next))
    await this.#store.update(({ private: { auth } }) => {
      auth.passwordHash = passwordHash
      auth.totp = null
      endOtherSessions(auth, call)
    })
    this.#log.info({ address: call.address }, 'reset the password')
  }

  /** A password that was right when its check began must not outlive a reset. */
  #updateIfUnchanged<T>(checked: string, change: (auth: AuthState) => T): Promise<T> {
    return this.#store.update(({ private: { auth } }) => {
      if (auth.passwordHash === checked) return change(auth)
      throw new CroftError('IncorrectPassword', t('auth.wrong-password', this.#advice))
    })
  }

  #assertNotSetUp({ passwordHash }: AuthState): void {
    if (passwordHash === null) return
    throw new CroftError('InvalidRequest', t('auth.already-set-up', this.#advice))
  }

  get #state(): AuthState {
    return this.#store.state.private.auth
  }

  /** Returns the hash that `password` matched. */
  async #check(password: string, { address }: Call): Promise<string> {
    const { passwordHash } = this.#state
    if (passwordHash === null)
      throw new CroftError('Uninitialized', t('auth.not-set-up', this.#advice))
    const succeeded =
      address === null
        ? null
        : this.#attempts.begin(address, this.#state.knownAddresses.includes(address))
    if (!(await this.#inTurn(() => verifyPassword(password, passwordHash, this.#advice.croft)))) {
      this.#log.info({ address }, 'refused a wrong password')
      throw new CroftError('IncorrectPassword', t('auth.wrong-password', this.#advice))
    }
    succeeded?.()
    return passwordHash
  }

  /** One hash at a time: each takes 64 MiB and one of the threads that file access needs. */
  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#hashing.then(work)
    this.#hashing = result.catch(() => undefined)
    return result
  }
}
