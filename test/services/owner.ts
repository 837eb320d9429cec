import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { findProcesses } from '../support/process.ts'
import type { TestServer } from '../support/server.ts'

/** For `expect.poll`, on a machine that may be busy. */
export const patiently = { timeout: 60_000, interval: 100 }

/** What the owner of a server does with, and sees of, one of its packages. */
export class Owned {
  readonly #server: TestServer
  readonly id: string

  constructor(server: TestServer, id: string) {
    this.#server = server
    this.id = id
  }

  async entry() {
    return (await this.#server.state()).packageData[this.id]
  }

  async status() {
    return (await this.entry()).statusInfo
  }

  call(method: string, params = {}) {
    return this.#server.call(`package.${method}`, { id: this.id, ...params })
  }

  run(actionId: string, input?: object) {
    return this.#server.call('package.action.run', { packageId: this.id, actionId, input })
  }

  healthy() {
    return this.call('wait', { until: 'healthy' })
  }

  async start() {
    await this.call('start')
    await this.healthy()
  }

  async stop() {
    await this.call('stop')
    await this.call('wait', { until: 'stopped' })
  }

  async url(): Promise<string> {
    const rows: { url: string }[] = await this.call('addresses')
    return rows.find(({ url }) => url.startsWith('https://127.0.0.1'))!.url
  }

  async page(): Promise<string> {
    return (await this.#server.curl('--fail', await this.url())).stdout
  }

  /** A path in the volume `main`, as the host sees it. */
  path(name: string): string {
    return join(this.#server.paths.volumes, this.id, 'data/main', name)
  }

  /** What the fixtures note of each call that they get. */
  events(): string[] {
    const log = this.path('events.log')
    return existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : []
  }

  async notifications(): Promise<any[]> {
    const all = await this.#server.call('notification.list')
    return all.filter(({ packageId }: any) => packageId === this.id)
  }

  processes(named = ''): number[] {
    const cgroup = new RegExp(`${this.#server.paths.instance}.${this.id}(/|$)`, 'm')
    return findProcesses(
      (folder) =>
        cgroup.test(readFileSync(`${folder}/cgroup`, 'utf8')) &&
        new RegExp(`^(?=.).*${named}`).test(readFileSync(`${folder}/cmdline`, 'utf8')),
    )
  }

  agents(): number[] {
    return this.processes('(?<=^[^\\0]*node\\0.*)agent.cjs')
  }

  /** Everything of this package on the host. Empty if it was never there. */
  async traces(): Promise<string[]> {
    const { paths } = this.#server
    const { packageData } = await this.#server.state()
    const inUse = Object.values<any>(packageData).map(({ s9pk }) => s9pk)
    const folders = [paths.volumes, paths.layers, join(paths.logs, 'packages')]
    return [
      ...(this.id in packageData ? ['its entry'] : []),
      ...folders.map((folder) => join(folder, this.id)).filter(existsSync),
      ...readdirSync(paths.snapshots).filter((name) => name.split('.')[0] === this.id),
      ...readdirSync(paths.packages).filter((name) => !inUse.includes(name)),
      ...(await this.#server.leftovers()).filter((line) =>
        new RegExp(`[/-]${this.id}\\b`).test(line),
      ),
    ]
  }
}
