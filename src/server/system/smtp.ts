import { z } from 'zod'
import { CroftError } from '../../core/error.ts'
import type { State } from '../state/model.ts'
import { t } from './mail-messages.ts'

/** Packages copy these into mail headers and config files, where a line break would be code. */
const Line = z
  .string()
  .max(1024)
  .regex(/^\P{Cc}*$/u)

export const SmtpSettings = z.object({
  host: z.union([z.hostname(), z.ipv6()]),
  port: z.int().min(1).max(65535),
  from: Line.min(1),
  username: Line,
  password: Line.nullable().default(null),
  security: z.enum(['starttls', 'tls']),
})

export type SmtpSettings = z.output<typeof SmtpSettings>

/** No client can read the stored password, so a form asks to keep it. */
export const SmtpForm = SmtpSettings.extend({ keepPassword: z.boolean().optional() })

export type SmtpForm = z.output<typeof SmtpForm>

export const Recipient = z.email({ pattern: z.regexes.html5Email }).max(254)

/** The shared mail settings, with their password. */
export function smtpOf(state: State): SmtpSettings | null {
  const { smtp } = state.public.serverInfo
  return smtp && { ...smtp, password: state.private.system.smtpPassword }
}

/** The settings that a form means. The stored password goes only to the account that it is for. */
export function settingsFrom({ keepPassword, ...typed }: SmtpForm, state: State): SmtpSettings {
  if (!keepPassword) return typed
  if (typed.password !== null) throw new CroftError('InvalidRequest', t('mail.two-passwords'))
  const stored = smtpOf(state)
  const sameAccount =
    stored?.host.toLowerCase() === typed.host.toLowerCase() &&
    stored.port === typed.port &&
    stored.username === typed.username
  if (sameAccount) return { ...typed, password: stored.password }
  const info = { reason: 'password-required' }
  throw new CroftError('InvalidRequest', t('mail.other-account'), { info })
}
