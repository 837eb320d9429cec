import { readFile } from 'node:fs/promises'
import type { Browser, Locator, Page } from 'playwright-core'
import { parseWireguard } from '../../../src/core/wireguard/parse.ts'
import { renderSetconf } from '../../../src/core/wireguard/render.ts'
import type { Namespace } from '../../support/namespace.ts'
import { until } from '../../support/process.ts'
import type { TestTunnel } from '../../support/tunnel.ts'
import { PASSWORD } from '../../web/site.ts'
import { Visit } from '../../web/visit.ts'

export async function open(browser: Browser, tunnel: TestTunnel, path: string): Promise<Visit> {
  const visit = await Visit.begin(browser, { baseURL: new URL(tunnel.url).origin })
  await visit.page.goto(path)
  return visit
}

export async function signIn(browser: Browser, tunnel: TestTunnel, path: string): Promise<Visit> {
  await tunnel.call('setup.execute', { password: PASSWORD })
  const visit = await open(browser, tunnel, path)
  await visit.page.locator('input[type=password]').fill(PASSWORD)
  await visit.page.keyboard.press('Enter')
  await visit.page.locator('croft-tunnel-shell').waitFor()
  return visit
}

export function click(within: Page | Locator, name: string): Promise<void> {
  return within.getByRole('button', { name, exact: true }).click()
}

/** Presses a button of the open dialog, and waits until that has gone. */
export async function finish(page: Page, name: string): Promise<void> {
  const button = page.getByRole('dialog').getByRole('button', { name, exact: true })
  await button.click()
  await button.waitFor({ state: 'detached' })
}

export function alertIn(within: Page | Locator, hasText: string): Promise<void> {
  return within.getByRole('alert').filter({ hasText }).waitFor()
}

export async function download(page: Page): Promise<{ name: string; text: string }> {
  const [file] = await Promise.all([page.waitForEvent('download'), click(page, 'Download')])
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), 'utf8') }
}

/** Which squares of the QR code the browser fills, by rows, with the margin. */
export function modulesOn(page: Page): Promise<boolean[][]> {
  return page.evaluate(`(() => {
    const svg = document.querySelector('croft-qr-code svg')
    const centres = Array.from({ length: svg.viewBox.baseVal.width }, (_, index) => index + 0.5)
    return centres.map((y) => centres.map((x) => svg.firstElementChild.isPointInFill({ x, y })))
  })()`)
}

/** Brings up a WireGuard link from a downloaded file, which shakes hands at once. */
export async function connect(home: Namespace, file: string): Promise<void> {
  // wireguard-go keeps its socket there, and this one must go with the namespace.
  await home.run(['mount', '-t', 'tmpfs', 'scratch', '/run'])
  home.spawn(['wireguard-go', '--foreground', 'home0'])
  await until('the link', async () => (await home.attempt(['wg', 'show', 'home0'])).exitCode === 0)
  const input = renderSetconf(parseWireguard(file).config)
  await home.run(['sh', '-c', 'cat | wg setconf home0 /dev/stdin'], { input })
  await home.run(['ip', 'link', 'set', 'home0', 'up'])
}
