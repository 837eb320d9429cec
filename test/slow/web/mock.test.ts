import { expect, test } from 'vitest'
import { installationRoot } from '../../../src/core/installation.ts'
import { launchBrowser } from '../../support/browser.ts'
import { Namespace } from '../../support/namespace.ts'
import { scratchFolder } from '../../support/scratch.ts'
import { Visit } from '../../web/visit.ts'

const PAGES = [
  ...['/', '/?mock=empty', '/notifications'],
  ...['', '/points', '/targets', '/schedules', '/history'].flatMap((tab) => [
    `/backups${tab}`,
    `/backups${tab}?mock=empty`,
  ]),
  ...['/?tunnel', '/forwards?tunnel'],
  ...['/restore', '/restore?target=usb-drive'],
  ...['', '/from/file', '/hello'].map((page) => `/marketplace${page}`),
  ...['', '/general', '/network', '/security', '/mail', '/diagnostics', '/logs'].map(
    (tab) => `/system${tab}`,
  ),
  ...['', '/instructions', '/actions', '/network', '/logs', '/resources', '/terminal'].map(
    (tab) => `/services/syncthing${tab}`,
  ),
]

test('npm run dev:web shows every page without a server', { timeout: 600_000 }, async () => {
  await using namespace = await Namespace.create()
  const dev = namespace.spawn(['npm', 'run', 'dev:web'], { cwd: installationRoot() })
  let output = ''
  for (const stream of [dev.stdout, dev.stderr]) stream.on('data', (chunk) => (output += chunk))
  await expect.poll(() => output, { timeout: 240_000 }).toContain('127.0.0.1:')

  await using browser = await launchBrowser(namespace, await scratchFolder())
  await using visit = await Visit.begin(browser, { baseURL: 'http://127.0.0.1:4200' })
  const { page } = visit
  await page.goto('/')
  await page.getByLabel('Password').fill('anything')
  await page.keyboard.press('Enter')
  await page.locator('croft-tile').first().waitFor()

  for (const path of PAGES) {
    await page.goto(path)
    await page.locator('main h1').waitFor()
    await page.waitForLoadState('networkidle')
    expect(await page.locator('main').innerText(), path).not.toMatch(/no method|Page not found/)
    await visit.inspect(`mock${path.replace(/\W+/g, '-')}`)
  }
})
