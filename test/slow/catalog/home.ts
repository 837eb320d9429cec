import { readFileSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, beforeAll, beforeEach, expect } from 'vitest'
import { installFromCatalog } from '../../catalog/support.ts'
import { addFolderTarget, PASSWORD } from '../../backup/jobs.ts'
import { Namespace } from '../../support/namespace.ts'
import { findProcesses } from '../../support/process.ts'
import { TestServer } from '../../support/server.ts'

export const SERVER = '192.168.50.1'
export const LAPTOP = '192.168.50.2'

/** For `expect.poll`: a change restarts a service, and its action does not wait for that. */
export const SOON = { timeout: 60_000, interval: 200 }

export interface Account {
  name: string
  password: string
}

/** A server and its owner's laptop, joined by a cable. Neither has a route to anywhere else. */
export class Home {
  server!: TestServer
  laptop!: Namespace
  #ids: string[] = []

  /** For all tests of a file, with these services of the catalog installed and started. */
  static with(...ids: string[]): Home {
    const home = new Home()
    home.#ids = ids
    const cleanUp = new AsyncDisposableStack()
    afterAll(() => cleanUp.disposeAsync())
    beforeAll(async () => {
      home.laptop = cleanUp.use(await Namespace.create())
      const ends = { address: `${SERVER}/24`, peerAddress: `${LAPTOP}/24` }
      const prepare = (host: Namespace) => host.link(home.laptop, ends)
      home.server = cleanUp.use(await TestServer.start({ prepare }))
      for (const id of ids) await installFromCatalog(home.server, id)
      await home.#startAll()
    })
    beforeEach(({ onTestFailed }) =>
      onTestFailed(async () => {
        for (const id of ids) console.error(await home.#log(id))
      }),
    )
    return home
  }

  /** Gives what the command prints, and throws what it complains of. */
  async croft(...args: string[]): Promise<string> {
    const { exitCode, stdout, stderr } = await this.server.croft(...args)
    if (exitCode !== 0) throw new Error(stderr)
    return stdout
  }

  action(packageId: string, actionId: string, input: object | null = null): Promise<any> {
    return this.server.call('package.action.run', { packageId, actionId, input })
  }

  /** Runs an action that shows credentials, and gives the first pair. */
  async account(id: string, action = 'show-credentials', input?: object): Promise<Account> {
    const [name, password] = (await this.action(id, action, input)).result.value
    return { name: name.value, password: password.value }
  }

  async urls(id: string, ofInterface: string, kind = 'lan'): Promise<string[]> {
    const rows: any[] = await this.server.call('package.addresses', { id })
    return rows.flatMap((row) =>
      row.interface === ofInterface && row.kind === kind ? row.url : [],
    )
  }

  /** Where the laptop finds a web interface, without a slash at the end. */
  async origin(id: string, ofInterface: string): Promise<string> {
    await expect.poll(() => this.urls(id, ofInterface), SOON).toHaveLength(1)
    return new URL((await this.urls(id, ofInterface))[0]!).origin
  }

  /** A request from the laptop. The status is 0 if there was no answer. */
  async http(url: string, { as, method, headers = {}, body }: Request = {}) {
    const { stdout } = await this.laptop.attempt(
      [
        'curl',
        ...['--silent', '--noproxy', '*', '--path-as-is', '--max-time', '30'],
        ...['--cacert', this.server.caFile, '--write-out', '%{http_code}'],
        ...(as ? ['--user', `${as.name}:${as.password}`] : []),
        ...(method ? ['--request', method] : []),
        ...Object.entries(headers).flatMap((header) => ['--header', header.join(': ')]),
        ...(body === undefined ? [] : ['--data-binary', '@-']),
        url,
      ],
      { input: body },
    )
    return { status: Number(stdout.slice(-3)), text: stdout.slice(0, -3) }
  }

  async status(url: string, request?: Request): Promise<number> {
    return (await this.http(url, request)).status
  }

  volume(id: string, volume: string, path = ''): string {
    return join(this.server.paths.volumes, id, 'data', volume, path)
  }

  /** This server's processes of that name. The kernel keeps 15 characters of it. */
  processesOf(program: string): number[] {
    return findProcesses(
      (folder) =>
        readFileSync(`${folder}/comm`, 'utf8').trim() === program.slice(0, 15) &&
        readFileSync(`${folder}/cgroup`, 'utf8').includes(`croft-${this.server.paths.instance}-`),
    )
  }

  /** Who they run as, by the numbers of their sandbox. */
  usersOf(program: string): number[] {
    const users = this.processesOf(program).flatMap(
      (pid) => statSync(`/proc/${pid}`, { throwIfNoEntry: false })?.uid ?? [],
    )
    return [...new Set(users.map((uid) => uid % 65_536))]
  }

  /** Runs `check` after a restart of the server, and again after a restore onto empty volumes. */
  async survives(id: string, check: () => Promise<unknown>): Promise<void> {
    await this.server.restart()
    await this.#startAll()
    await check()
    await addFolderTarget(this.server, this.#repository, 'usb')
    await this.croft('backup', 'create', 'usb', id)
    await this.croft('restore', 'usb', id, '--yes')
    await this.#startAll()
    await check()
  }

  /** The volumes in the backup that `survives` has made. */
  async savedVolumes(): Promise<string[]> {
    const env = { RESTIC_REPOSITORY: this.#repository, RESTIC_PASSWORD: PASSWORD }
    const command = ['restic', '--no-cache', 'ls', 'latest', '/backup/volumes'] as const
    const paths = await this.server.namespace.run(command, { env })
    return paths.match(/(?<=^\/backup\/volumes\/).+/gm) ?? []
  }

  get #repository(): string {
    return join(this.server.directory, 'usb')
  }

  async #startAll(): Promise<void> {
    for (const id of this.#ids) {
      const { exitCode, stderr } = await this.server.croft('start', id)
      if (exitCode !== 0) throw new Error(`${stderr}\n${await this.#log(id)}`)
    }
  }

  async #log(id: string): Promise<string> {
    return (await this.server.croft('logs', id)).stdout.slice(-4000)
  }
}

interface Request {
  as?: Account
  method?: string
  headers?: Record<string, string>
  body?: string
}

export const withWrongPassword = ({ name }: Account): Account => ({ name, password: 'wrong' })
