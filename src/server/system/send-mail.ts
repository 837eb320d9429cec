import { CroftError } from '../../core/error.ts'
import { t } from './mail-messages.ts'
import { mailFailure } from './mail-failure.ts'
import type { SmtpSettings } from './smtp.ts'

const TIMEOUT = 20_000

interface Mail {
  /** Null for the account's own address. */
  to: string | null
  subject: string
  text: string
  signal: AbortSignal
  /** Milliseconds for the whole exchange. */
  timeout?: number
}

/** Resolves when the mail server has accepted the message. Nothing is sent without verified TLS. */
export async function sendMail(
  settings: SmtpSettings,
  { to, subject, text, signal, timeout = TIMEOUT }: Mail,
): Promise<void> {
  const { host, port, username, password, security } = settings
  const from = await senderOf(settings)
  const { createTransport } = await import('nodemailer')
  const transport = createTransport({
    host,
    port,
    secure: security === 'tls',
    requireTLS: true,
    auth: username === '' ? undefined : { user: username, pass: password ?? '' },
  })
  const deadline = AbortSignal.timeout(timeout)
  try {
    await transport.sendMail({
      from,
      to: { name: '', address: to ?? from.address },
      subject,
      text,
      signal: AbortSignal.any([signal, deadline]),
    })
  } catch (error) {
    signal.throwIfAborted()
    throw mailFailure(error, settings, { timedOut: deadline.aborted })
  } finally {
    transport.close()
  }
}

/** Left to itself, nodemailer sends from nobody when it finds no address. */
async function senderOf({ from }: SmtpSettings): Promise<{ name: string; address: string }> {
  const { default: parse } = await import('nodemailer/lib/addressparser')
  const [sender, ...others] = parse(from, { flatten: true })
  if (sender && others.length === 0 && /^\S+@\S+$/.test(sender.address)) return sender
  throw new CroftError('Smtp', t('mail.bad-sender'), { info: { reason: 'sender' } })
}
