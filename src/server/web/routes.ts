import { Hono, type Context } from 'hono'
import { randomBytes } from 'node:crypto'
import { existsSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { installationRoot } from '../../core/installation.ts'
import { isTrustworthy } from '../api/peer.ts'
import { serveAsset } from './assets.ts'
import type { Site, TrustFacts } from './facts.ts'
import { t } from './messages.ts'
import { HEADERS, pagePolicy } from './policy.ts'

/** Paths that programs use. A mistake in one must not be answered with the page. */
const FOR_PROGRAMS = /^\/(rpc|rest|ws)(\/|$)|\.\w+$/

/** Serves the built web interface. What is not part of it falls through to later routes. */
export function webRoutes(
  facts: () => TrustFacts,
  {
    folder = join(installationRoot(), 'dist/web'),
    pages = 'server',
  }: { folder?: string; pages?: Site['pages'] } = {},
): Hono {
  const app = new Hono()
  app.get('/trust.json', (c) => c.json(facts(), 200, HEADERS))
  app.get('*', async (c, next) => {
    if (asksForPage(c)) return page(c, folder, pages, facts())
    return (await serveAsset(folder, c.req.path, c.req.header('accept-encoding'))) ?? next()
  })
  return app
}

/** The interface has routes of its own, and a browser may open any of them. */
function asksForPage({ req }: Context): boolean {
  const isBrowser = req.header('accept')?.includes('text/html') === true
  return req.path === '/' || (isBrowser && !FOR_PROGRAMS.test(req.path))
}

async function page(
  c: Context,
  folder: string,
  pages: Site['pages'],
  facts: TrustFacts,
): Promise<Response> {
  const file = join(folder, 'index.html')
  if (!existsSync(file)) return c.text(t('web.not-built'), 200, HEADERS)
  const template = await readFile(file, 'utf8')
  const nonce = randomBytes(18).toString('base64url')
  const html = template
    .replace('INTERFACE', pages)
    .replaceAll('CSP_NONCE', nonce)
    .replace('CA_FINGERPRINT', facts.caFingerprint ?? '')
  const response = c.html(html, 200, {
    ...HEADERS,
    'content-security-policy': pagePolicy(nonce),
    'referrer-policy': 'no-referrer',
  })
  // Over plain HTTP from another device a browser ignores it, and reports that as an error.
  if (!isTrustworthy(c.req.header())) response.headers.delete('cross-origin-opener-policy')
  return response
}
