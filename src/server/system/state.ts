import { z } from 'zod'
import { LOCALES, type Locale } from '../../core/i18n/locale.ts'
import type { SmtpSettings } from './smtp.ts'

export const ServerName = z
  .string()
  .trim()
  .min(1)
  .max(64)
  .regex(/^\P{Cc}*$/u)

export const ServerLanguage = z.enum(LOCALES)

export interface SystemInfo {
  id: string
  /** What people call this server. */
  name: string
  /** The first label of the machine's host name. */
  hostname: string
  version: string
  /** The owner's choice. Without one, the server follows its `LANG`. */
  language: Locale | null
  /** SHA-256 of the root certificate. */
  caFingerprint: string
  /** Bytes. */
  ram: number
  lastBackup: string | null
  statusInfo: { shuttingDown: boolean; restarting: boolean }
  unreadNotificationCount: number
  /** Rises with every change to the notifications, so that a client knows to list them again. */
  notificationRevision: number
  /** The password is in the private state. */
  smtp: (Omit<SmtpSettings, 'password'> & { password: null }) | null
}

export interface SystemState {
  smtpPassword: string | null
}

export function initialSystemState(): SystemState {
  return { smtpPassword: null }
}
