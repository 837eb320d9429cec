import { CroftError } from '../../../core/error.ts'
import type { State } from '../../state/model.ts'
import { smtpOf } from '../../system/smtp.ts'
import type { BackupParts } from '../backups.ts'
import type { Job } from '../job.ts'
import { t } from './messages.ts'
import { asMarkdown, summaryOf, type Summary } from './summary.ts'

/** How long a mail may hold up a shutdown. */
const CLOSING_GRACE = 5000

type Parts = Pick<BackupParts, 'store' | 'notifications'>

/** Tells the owner how jobs have ended: by a notification, and of a failure by mail too. */
export class Reports {
  readonly #parts: Parts
  readonly #askedFor = new Set<string>()
  readonly #mails = new Set<Promise<void>>()
  readonly #closed = new AbortController()

  constructor(parts: Parts) {
    this.#parts = parts
  }

  /** Has a schedule's job reported as one that the owner started. */
  markAskedFor(jobId: string): void {
    this.#askedFor.add(jobId)
  }

  jobEnded(job: Job): void {
    const askedFor = this.#askedFor.delete(job.id) || job.schedule === null
    if (job.status === 'failed') return this.#reportFailure(summaryOf(job))
    if (job.status !== 'succeeded') return
    if (askedFor || followsFailure(job, this.#parts.store.state)) {
      this.#notify('success', summaryOf(job))
    }
  }

  scheduleStuck(name: string, { message }: CroftError): void {
    const title = t('report.stuck-title', { name })
    this.#reportFailure({ title, message: t('report.stuck', { cause: message }), details: '' })
  }

  /** After the jobs have ended. */
  async close(): Promise<void> {
    const reason = new CroftError('Cancelled', t('report.server-stopped'))
    using _grace = setTimeout(() => this.#closed.abort(reason), CLOSING_GRACE)
    await Promise.all(this.#mails)
  }

  #reportFailure(summary: Summary): void {
    this.#notify('error', summary)
    const sent = this.#mail(summary)
      .catch((error: unknown) => {
        const message = `${summary.title}\n${CroftError.from(error).message}`
        this.#notify('warning', { title: t('report.mail-failed'), message, details: '' })
      })
      .finally(() => this.#mails.delete(sent))
    this.#mails.add(sent)
  }

  #notify(level: 'success' | 'warning' | 'error', { title, message, details }: Summary): void {
    const data = details === '' ? null : asMarkdown(details)
    this.#parts.notifications.notify({ packageId: null, level, title, message, data })
  }

  async #mail({ title, message, details }: Summary): Promise<void> {
    const { state } = this.#parts.store
    const settings = smtpOf(state)
    const { mailTo } = state.public.backups
    if (!settings) {
      if (mailTo === null) return
      throw new CroftError('Smtp', t('report.no-account', { to: mailTo }))
    }
    const { sendMail } = await import('../../system/send-mail.ts')
    await sendMail(settings, {
      to: mailTo,
      subject: `${state.public.serverInfo.name}: ${title}`,
      text: [title, message, details].filter(Boolean).join('\n\n'),
      signal: this.#closed.signal,
    })
  }
}

/** Whoever was told that a schedule fails wants to know when it works again. */
function followsFailure({ id, schedule }: Job, state: State): boolean {
  const [previous] = Object.values(state.public.backups.jobs)
    .filter((job) => job.schedule === schedule && job.id !== id && job.status !== 'cancelled')
    .sort((a, b) => Date.parse(b.startedAt) - Date.parse(a.startedAt))
  return previous?.status === 'failed'
}
