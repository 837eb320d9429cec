import type { RedirectTarget } from './plan.ts'
import { hostWord, word } from './syntax.ts'

export const MARKER_PATH = '/.well-known/croft-check'

const CHALLENGE = "{ path -m reg '^/[.]well-known/acme-challenge/[A-Za-z0-9_-]+$' }"
const ANSWER = 'http-request return status 200 content-type text/plain hdr cache-control no-store'

/**
 * The answer to an HTTP-01 challenge is its token and the account's thumbprint. The edge can give it
 * for any token, so an order needs no reload, and it is of use to no other account.
 */
export function redirectLines(target: RedirectTarget, marker: string | undefined): string[] {
  const { hostname, port, thumbprint } = target
  // With a letter in front, since a thumbprint may begin with a dash.
  const suffix = thumbprint === null ? null : word(`a.${thumbprint}`).slice(1)
  const origin = `https://${hostWord(hostname)}${port === 443 ? '' : `:${word(port ?? 0)}`}`
  return [
    ...(suffix ? [`${ANSWER} lf-string %[path,field(4,/)]${suffix} if ${CHALLENGE}`] : []),
    ...(marker ? [`${ANSWER} string ${word(marker)} if { path ${MARKER_PATH} }`] : []),
    port === null
      ? 'http-request return status 404'
      : `http-request redirect prefix ${origin} code 308`,
  ]
}
