import { z } from 'zod'
import { CroftError } from '../../core/error.ts'
import { excerpt } from '../api/failure.ts'
import { t } from './mail-messages.ts'
import type { SmtpSettings } from './smtp.ts'

/** What nodemailer adds to an error. `code` is its own, and `originalCode` is Node's. */
const Facts = z
  .object({
    code: z.string(),
    originalCode: z.string(),
    response: z.string(),
    responseCode: z.number(),
  })
  .partial()
  .catch({})

/** The SMTP reply that asks the client to sign in first. */
const AUTHENTICATION_REQUIRED = 530

type Reason =
  | 'unknown-host'
  | 'refused'
  | 'timeout'
  | 'certificate'
  | 'tls'
  | 'credentials'
  | 'rejected'
  | 'failed'

/** Says what went wrong with a mail server, in terms of the settings that the owner can change. */
export function mailFailure(
  error: unknown,
  { host, port }: SmtpSettings,
  { timedOut }: { timedOut: boolean },
): CroftError {
  const facts = Facts.parse(error)
  const reason = timedOut ? 'timeout' : reasonOf(facts)
  const detail = excerpt(facts.response ?? CroftError.from(error).message, 300)
  const message = t(`mail.${reason}`, { host, port, detail })
  return new CroftError('Smtp', message, { cause: error, info: { reason } })
}

function reasonOf({ code, originalCode = '', responseCode }: z.output<typeof Facts>): Reason {
  if (code === 'EDNS') return 'unknown-host'
  if (code === 'ETIMEDOUT') return 'timeout'
  if (originalCode === 'ECONNREFUSED') return 'refused'
  if (/CERT|UNABLE_TO_VERIFY/.test(originalCode)) return 'certificate'
  if (code === 'ETLS' || /^ERR_(SSL|TLS)_/.test(originalCode)) return 'tls'
  if (code === 'EAUTH' || responseCode === AUTHENTICATION_REQUIRED) return 'credentials'
  if (code === 'EENVELOPE' || code === 'EMESSAGE') return 'rejected'
  return 'failed'
}
