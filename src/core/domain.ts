import { z } from 'zod'
import { t } from './domain-messages.ts'
import { readDomain } from './domain-name.ts'

/** A domain as people paste it. Pages can do without zod, by `readDomain`. */
export const Domain = z
  .string()
  .max(4096)
  .transform((text, context) => {
    const read = readDomain(text)
    if ('domain' in read) return read.domain
    context.addIssue({ code: 'custom', message: read.problem })
    return z.NEVER
  })

/** The server's name on the LAN, without `.local`, which may be given. */
export const Hostname = z
  .string()
  .trim()
  .toLowerCase()
  .overwrite((name) => name.replace(/\.local\.?$/, ''))
  .regex(/^[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?$/, { error: () => t('domain.hostname') })
