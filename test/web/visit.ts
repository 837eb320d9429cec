import axe, { type Result } from 'axe-core'
import { join } from 'node:path'
import type { Browser, BrowserContextOptions, Page } from 'playwright-core'
import { expect } from 'vitest'

const DESKTOP = { width: 1280, height: 800 }
const PHONE = { width: 360, height: 740 }

/** What a browser says of each request that fails while the server is away. */
const WHILE_AWAY =
  /Failed to load resource|WebSocket connection to .* failed|Failed to fetch dynamically/

/** A page in a browser profile of its own. Disposing of it fails if anything went to the console. */
export class Visit implements AsyncDisposable {
  readonly page: Page
  readonly #complaints: string[] = []
  #expectsOutage = false

  /** Also printed, because a test that waits in vain for the page fails before they are checked. */
  #complain(text: string): void {
    if (this.#expectsOutage && WHILE_AWAY.test(text)) return
    console.error(text)
    this.#complaints.push(text)
  }

  private constructor(page: Page) {
    this.page = page
    page.on('pageerror', (error) => this.#complain(error.stack ?? error.message))
    page.on('console', (message) => {
      if (message.type() === 'error') {
        this.#complain(`${message.text()} (${message.location().url})`)
      }
    })
  }

  static async begin(browser: Browser, options: BrowserContextOptions): Promise<Visit> {
    const context = await browser.newContext({
      ...{ ignoreHTTPSErrors: true, locale: 'en-US', viewport: DESKTOP, reducedMotion: 'reduce' },
      permissions: ['clipboard-read', 'clipboard-write'],
      ...options,
    })
    context.setDefaultTimeout(Number(process.env['BROWSER_TIMEOUT'] ?? 45_000))
    return new Visit(await context.newPage())
  }

  /** From now on, requests may fail because the test takes the server away. */
  expectOutage(): void {
    this.#expectsOutage = true
  }

  /**
   * Checks what is on screen, light on a desktop and dark on a phone: axe finds nothing, and nothing
   * sticks out sideways. With `SCREENSHOTS` naming a folder, it saves all four pairings there.
   */
  async inspect(name: string): Promise<void> {
    const folder = process.env['SCREENSHOTS']
    const looks = [
      ['phone', 'dark'],
      ...(folder ? [['phone', 'light'] as const, ['desktop', 'dark'] as const] : []),
      ['desktop', 'light'],
    ] as const
    for (const [device, colorScheme] of looks) {
      const label = `${name}-${device}-${colorScheme}`
      await this.page.setViewportSize(device === 'phone' ? PHONE : DESKTOP)
      await this.page.emulateMedia({ colorScheme })
      await this.#settle()
      if (folder) await this.page.screenshot({ path: join(folder, `${label}.png`), fullPage: true })
      expect(await this.#violations(), label).toEqual([])
      const excess = await this.page.evaluate('document.documentElement.scrollWidth - innerWidth')
      expect(excess, `${label} is wider than the window`).toBeLessThanOrEqual(0)
    }
    expect(this.#complaints).toEqual([])
  }

  /** Colours in mid-transition have any contrast. */
  async #settle(): Promise<void> {
    await this.page.evaluate(`(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame)
      for (const animation of document.getAnimations()) {
        if (animation.timeline === document.timeline && animation.effect.getComputedTiming().endTime < Infinity) animation.finish()
      }
      await document.fonts.ready
    })()`)
  }

  async #violations(): Promise<string[]> {
    // Loading axe anew, and having it describe what passes, would take longer than the checks do.
    if (!(await this.page.evaluate(`'axe' in window`))) await this.page.evaluate(axe.source)
    const violations = await this.page.evaluate<Result[]>(
      `axe.run({ resultTypes: ['violations'] }).then(({ violations }) => violations)`,
    )
    return violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html}\n${failureSummary}`),
    )
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await this.page.context().close()
    expect(this.#complaints).toEqual([])
  }
}
