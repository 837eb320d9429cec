import { z } from 'zod'
import { CroftError } from '../core/error.ts'
import { readHostName, readIp } from '../core/wireguard/values.ts'
import { t } from './messages.ts'

/** A host name or an IP address as people paste it, in the one spelling that configs have. */
function readEndpointHost(text: string): string | null {
  const host = text
    .trim()
    .replace(/^https?:\/\/(.*?)\/?$/i, '$1')
    .replace(/^\[(.*)\]$/, '$1')
  return readIp(host) ?? readHostName(host)
}

export const Endpoint = z
  .string()
  .max(1024)
  .transform(readEndpointHost)
  .pipe(z.string({ error: () => t('tunnel.bad-endpoint') }))

export function parseEndpoint(text: string): string {
  const host = readEndpointHost(text)
  if (host === null) throw new CroftError('ParseNetAddress', t('tunnel.bad-endpoint'))
  return host
}
