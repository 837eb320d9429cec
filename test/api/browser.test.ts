import { build } from 'esbuild'
import type { Browser } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { installationRoot } from '../../src/core/installation.ts'
import { launchBrowser } from '../support/browser.ts'
import { TestServer } from '../support/server.ts'

const password = 'correct horse'

let server: TestServer
let browser: Browser

beforeAll(async () => {
  server = await TestServer.start()
  await server.call('setup.execute', { password })
  browser = await launchBrowser(server.namespace, server.directory)
})

afterAll(async () => {
  await browser?.close()
  await server?.[Symbol.asyncDispose]()
})

test('runs the client, which takes none of the server’s code along', async () => {
  const { outputFiles, metafile } = await build({
    absWorkingDir: installationRoot(),
    entryPoints: ['src/client/index.ts'],
    globalName: 'croft',
    platform: 'browser',
    target: 'es2023',
    bundle: true,
    metafile: true,
    write: false,
  })
  const foreign = (path: string) => !/^src\/(client|core|sync)\//.test(path)
  expect(Object.keys(metafile.inputs).filter(foreign)).toEqual([])

  // Any document of the server's origin will do, and none allows a foreign script.
  const page = await browser.newPage({ ignoreHTTPSErrors: true, bypassCSP: true })
  await page.goto('https://localhost/trust.json')
  await page.addScriptTag({ content: outputFiles[0].text })
  const seen = await page.evaluate(async (password) => {
    const { croft, location } = globalThis as any
    const kindOf = (attempt: any) => attempt.catch((error: any) => error.kind)
    const client = croft.webClient({ url: location.origin })
    const before = await kindOf(client.call('db.dump'))
    await client.logIn(password)
    const state = await client.replicate()
    await client.call('db.put.ui', { pointer: '/theme', value: 'dark' })
    const theme = state.get('public', 'ui', 'theme')
    const { upload } = await client.call('package.sideload')
    const refusal = await kindOf(client.upload(upload, new Blob([new Uint8Array(50_000_000)])))
    const lines = client.follow((await client.call('server.logs.follow', { limit: 1 })).guid)
    const line = (await lines.next()).value
    await client.call('auth.logout')
    const rest = await kindOf((Array as any).fromAsync(lines))
    return { before, theme, refusal, line, rest }
  }, password)

  expect(seen).toEqual({
    before: 'Authorization',
    theme: 'dark',
    refusal: 'ParseS9pk',
    line: { timestamp: expect.any(String), message: expect.any(String) },
    rest: 'Authorization',
  })
})
