import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { scratchFolder } from '../../../test/support/scratch.ts'
import { webRoutes } from './routes.ts'

const FACTS = { caFingerprint: 'AB:CD', httpsPort: 8443 }
const BROWSER = { accept: 'text/html,*/*' }

async function site() {
  const outside = await scratchFolder()
  const folder = join(outside, 'web')
  await mkdir(folder)
  await writeFile(join(outside, 'secret.txt'), 'secret')
  const files = {
    'index.html': '<app nonce="CSP_NONCE">CA_FINGERPRINT',
    'main-A.js': 'plain',
    'main-A.js.br': 'brotli',
    'main-A.js.gz': 'gzip',
  }
  for (const [name, content] of Object.entries(files)) await writeFile(join(folder, name), content)
  const app = webRoutes(() => FACTS, { folder })
  return async (path: string, headers = {}) => app.request(path, { headers })
}

test('gives each load of the page a nonce of its own, and allows no inline script', async () => {
  const get = await site()
  const [first, second] = [await get('/'), await get('/services/web/logs', BROWSER)]
  const policy = first.headers.get('content-security-policy')!
  const nonce = /'nonce-([\w-]{24})'/.exec(policy)![1]!
  expect(await first.text()).toBe(`<app nonce="${nonce}">AB:CD`)
  expect(await second.text()).toMatch(/^<app nonce=/)
  expect(second.headers.get('content-security-policy')).not.toContain(nonce)
  expect(policy).toContain("default-src 'none'; script-src 'self';")
  expect(first.headers.get('cache-control')).toBe('no-store')
})

test.each([
  ['gzip, deflate, br', 'brotli', 'br'],
  ['gzip', 'gzip', 'gzip'],
  ['br;q=0, GZIP;q=0.5', 'gzip', 'gzip'],
  ['', 'plain', null],
])('answers a client that accepts "%s" with the %s file', async (accepted, body, encoding) => {
  const answer = await (await site())('/main-A.js', { 'accept-encoding': accepted })
  expect(await answer.text()).toBe(body)
  expect(answer.headers.get('content-encoding')).toBe(encoding)
  expect(answer.headers.get('cache-control')).toContain('immutable')
})

test.each([
  '/..%2fsecret.txt',
  '/%2e%2e/secret.txt',
  '/main-A.js/x.js',
  '/main-A.js%00.js',
  '/index.html',
  '/missing.js',
  `/${'a'.repeat(300)}.js`,
  '/rpc/v2',
  '/ws/rpc/abc',
])('has nothing at %s, even for a browser', async (path) => {
  expect((await (await site())(path, BROWSER)).status).toBe(404)
})

test('leaves an unknown path that a program asks for to the routes after it', async () => {
  expect((await (await site())('/services')).status).toBe(404)
})

test('says so if the interface has not been built', async () => {
  const answer = await webRoutes(() => FACTS, { folder: await scratchFolder() }).request('/')
  expect(await answer.text()).toContain('npm run build')
})
