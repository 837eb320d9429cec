import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { installationRoot } from '../../src/core/installation.ts'
import { fixture } from '../support/fixtures.ts'
import { PASSWORD, Site } from './site.ts'

const BUDGET = 250_000

let site: Site

beforeAll(async () => {
  site = await Site.start({ firstRun: true })
})
afterAll(() => site?.[Symbol.asyncDispose]())

/** The bytes that an empty cache takes until the page is at rest: headers, calls and frames too. */
async function firstLoad(ready: string, session?: string): Promise<number> {
  const localStorage = session ? [{ name: 'croft.session', value: session }] : []
  const storageState = { cookies: [], origins: [{ origin: 'https://localhost', localStorage }] }
  await using visit = await site.visit('about:blank', { storageState })
  const { page } = visit
  const network = await page.context().newCDPSession(page)
  const foreign: string[] = []
  let bytes = 0
  network.on('Network.loadingFinished', ({ encodedDataLength }) => (bytes += encodedDataLength))
  network.on(
    'Network.webSocketFrameReceived',
    ({ response }) => (bytes += response.payloadData.length),
  )
  network.on('Network.requestWillBeSent', ({ request: { url } }) => {
    if (!/^(https:\/\/localhost\/|data:)/.test(url)) foreign.push(url)
  })
  await network.send('Network.enable')
  await page.goto('/')
  await page.locator(ready).first().waitFor()
  await page.waitForLoadState('networkidle')
  expect(foreign).toEqual([])
  console.log(`${ready}: ${bytes} bytes`)
  expect(bytes, 'the count has missed the code').toBeGreaterThan(BUDGET / 4)
  return bytes
}

test('transfers under 250 kB for each page that can be the first, all of it from the server', async () => {
  expect(await firstLoad('croft-wizard')).toBeLessThan(BUDGET)
  await site.server.call('setup.execute', { password: PASSWORD })
  expect(await firstLoad('croft-login')).toBeLessThan(BUDGET)
  const { session } = await site.server.call('auth.login', { password: PASSWORD })
  expect(await firstLoad('croft-suggestions a', session)).toBeLessThan(BUDGET)
  await site.server.install(await fixture('showcase'))
  expect(await firstLoad('croft-tile', session)).toBeLessThan(BUDGET)
})

test('leaves the mock out of what is served', () => {
  const mark = 'The mock has no method'
  const read = (...path: string[]) => readFileSync(join(installationRoot(), ...path), 'utf8')
  expect(read('web/src/mock/mock-api.ts')).toContain(mark)
  const scripts = readdirSync(join(installationRoot(), 'dist/web')).filter((it) =>
    it.endsWith('.js'),
  )
  expect(scripts.length).toBeGreaterThan(10)
  expect(scripts.filter((name) => read('dist/web', name).includes(mark))).toEqual([])
})
