import { isIPv4 } from 'node:net'
import { z } from 'zod'
import { networkOf } from './ipv4.ts'
import { MAX_PORT } from './limits.ts'
import { t } from './messages.ts'

const MAX_NAME = 64

/** One line of text. It is shown, and never written to a rule or a WireGuard file. */
export const Name = z
  .string()
  .trim()
  .regex(new RegExp(`^[^\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]{1,${MAX_NAME}}$`, 'u'), {
    error: () => t('tunnel.bad-name', { limit: MAX_NAME }),
  })

export const Ip = z
  .string()
  .trim()
  .refine(isIPv4, { error: () => t('tunnel.bad-ip') })

/** Any address of the network may be given, as in StartTunnel's `10.59.0.1/24`. */
export const Network = z
  .string()
  .trim()
  .pipe(z.cidrv4({ error: () => t('tunnel.bad-network') }))
  .transform(networkOf)

export const Port = z.int().min(1).max(MAX_PORT)
