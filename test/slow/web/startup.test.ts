import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { damage, holdNextStart, launch, STAY } from '../../api/launch.ts'
import { Namespace } from '../../support/namespace.ts'
import { until } from '../../support/process.ts'
import { Site } from '../../web/site.ts'

const ADDRESS = '192.168.50.1'

let site: Site
let neighbour: Namespace

beforeAll(async () => {
  neighbour = await Namespace.create()
  const cable = { address: `${ADDRESS}/24`, peerAddress: '192.168.50.2/24' }
  site = await Site.start({ prepare: (host) => host.link(neighbour, cable) })
})
afterAll(async () => {
  await using _ = neighbour
  await site?.[Symbol.asyncDispose]()
})

const heading = (page: Page, name: string) => page.getByRole('heading', { name }).waitFor()

test('goes from the edge’s page through the phases of a start to the page that was asked for', async () => {
  const { server } = site
  await using open = await site.signIn()
  await using visit = await site.visit('about:blank')
  const { page } = visit
  for (const each of [open, visit]) each.expectOutage()
  await open.page.waitForLoadState('networkidle')
  await server.kill()
  await page.goto('/marketplace?q=sync')
  await heading(page, 'Croft is not answering')
  await visit.inspect('away')

  const hold = await holdNextStart(server)
  launch(server)
  await heading(page, 'Your server is starting')
  await page
    .getByRole('listitem')
    .filter({ hasText: /network\s+\(in progress\)/ })
    .waitFor()
  await visit.inspect('starting')
  const banner = open.page.getByText('The server is starting: Setting up the network')
  await banner.waitFor()

  await hold.release()
  await heading(page, 'Sign in')
  expect(page.url()).toBe('https://localhost/marketplace?q=sync')
  await banner.waitFor({ state: 'detached' })
})

test('an open page keeps the cause after the server has exited, and returns with it', async () => {
  const { server } = site
  await using visit = await site.signIn()
  const { page } = visit
  await page.waitForLoadState('networkidle')
  visit.expectOutage()
  await server.kill()
  {
    await using _ = await damage(join(server.paths.data, 'ca/authority.json'))
    expect(await launch(server).exited).toBe(1)
    await page.waitForResponse((response) => response.status() === 503)
    await heading(page, 'Your server could not start')
    expect(await page.getByRole('alert').innerText()).toContain('authority.json')
    expect(await page.getByRole('button', { name: 'Start again' }).count()).toBe(0)
  }
  await server.restart()
  await page.locator('croft-shell').waitFor()
})

test('shows a failure to another device even without HTTPS, and starts again', async () => {
  const { server } = site
  await server.shutdown()
  await using visit = await site.visit('about:blank')
  const { page } = visit
  visit.expectOutage()

  {
    await using _ = await damage(join(server.paths.data, 'ca/authority.json'))
    const daemon = launch(server, STAY)
    await until('the failure', () => daemon.stderr.includes(`http://${ADDRESS}/`))
    await page.goto(`http://${ADDRESS}/`)
    await page.getByText('put it back on the server').waitFor()
    await visit.inspect('failed')
  }
  await page.getByRole('button', { name: 'Start again' }).click()
  await page.locator('croft-insecure').waitFor()
})
