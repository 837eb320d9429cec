import type { Browser, BrowserContextOptions } from 'playwright-core'
import { launchBrowser } from '../support/browser.ts'
import { build } from '../support/build.ts'
import { TestServer, type TestServerOptions } from '../support/server.ts'
import { Visit } from './visit.ts'

export const PASSWORD = 'correct horse'

/** A real server with the built interface, and a browser on the same test host. */
export class Site implements AsyncDisposable {
  readonly server: TestServer
  readonly browser: Browser

  private constructor(server: TestServer, browser: Browser) {
    this.server = server
    this.browser = browser
  }

  /** It is set up with `PASSWORD`, unless `firstRun` is given. */
  static async start(options: TestServerOptions & { firstRun?: boolean } = {}): Promise<Site> {
    await build('web')
    await using undo = new AsyncDisposableStack()
    const server = undo.use(await TestServer.start(options))
    if (!options.firstRun) await server.call('setup.execute', { password: PASSWORD, name: 'Attic' })
    const browser = await launchBrowser(server.namespace, server.directory)
    undo.move()
    return new Site(server, browser)
  }

  /** Opens a path or an address in a browser that has never been here. */
  async visit(path = '/', options: BrowserContextOptions = {}): Promise<Visit> {
    const visit = await Visit.begin(this.browser, { baseURL: 'https://localhost', ...options })
    await visit.page.goto(path)
    return visit
  }

  /** The same, and signs in. */
  async signIn(path = '/', options: BrowserContextOptions = {}): Promise<Visit> {
    const visit = await this.visit(path, options)
    await visit.page.locator('input[type=password]').fill(PASSWORD)
    await visit.page.keyboard.press('Enter')
    await visit.page.locator('croft-shell').waitFor()
    return visit
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await using _server = this.server
    await this.browser.close()
  }
}
