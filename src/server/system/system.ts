import { X509Certificate } from 'node:crypto'
import type { Locale } from '../../core/i18n/locale.ts'
import type { StateStore } from '../state/model.ts'
import { t } from './mail-messages.ts'
import { settingsFrom, type SmtpForm } from './smtp.ts'
import type { SystemInfo } from './state.ts'

/** Keeps `serverInfo`: what the server knows about itself, and its shared settings. */
export class System {
  readonly #store: StateStore

  constructor({ store }: { store: StateStore }) {
    this.#store = store
  }

  start({ rootCaPem }: { rootCaPem: string }): Promise<void> {
    const caFingerprint = new X509Certificate(rootCaPem).fingerprint256
    return this.#store.update(({ public: { serverInfo } }) => {
      serverInfo.caFingerprint = caFingerprint
    })
  }

  setName(name: string): Promise<void> {
    return this.#store.update(({ public: { serverInfo } }) => {
      serverInfo.name = name
    })
  }

  setLanguage(language: Locale | null): Promise<void> {
    return this.#store.update(({ public: { serverInfo } }) => {
      serverInfo.language = language
    })
  }

  async testSmtp(form: SmtpForm, to: string, signal: AbortSignal): Promise<void> {
    const { state } = this.#store
    const settings = settingsFrom(form, state)
    const { name } = state.public.serverInfo
    const [subject, text] = [t('mail.test-subject', { name }), t('mail.test-text', { name })]
    const { sendMail } = await import('./send-mail.ts')
    await sendMail(settings, { to, subject, text, signal })
  }

  setSmtp(form: SmtpForm | null): Promise<void> {
    return this.#store.update((state) => {
      const settings = form && settingsFrom(form, state)
      state.public.serverInfo.smtp = settings && { ...settings, password: null }
      state.private.system.smtpPassword = settings?.password ?? null
    })
  }

  /** Tells clients why the server is about to go away. A full disk must not keep it from going. */
  async announce(status: keyof SystemInfo['statusInfo']): Promise<void> {
    await this.#store
      .update(({ public: { serverInfo } }) => {
        serverInfo.statusInfo[status] = true
      })
      .catch(() => undefined)
  }
}
