import { spawn, type ChildProcess } from 'node:child_process'
import { once } from 'node:events'
import { readFileSync } from 'node:fs'
import { chmod, chown, mkdtemp, rm, writeFile } from 'node:fs/promises'
import type { Server, Socket } from 'node:net'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { connect, type ConnectionOptions, type TLSSocket } from 'node:tls'
import type { Listener, Refusal, ServiceTarget } from '../../src/server/network/edge/plan.ts'
import { Namespace } from '../support/namespace.ts'

/** A script in a namespace that answers one call at a time. */
class Helper {
  readonly child: ChildProcess
  #queue: Promise<unknown>

  constructor(namespace: Namespace, script: string, ...args: string[]) {
    const path = join(import.meta.dirname, script)
    const [program, ...rest] = namespace.wrap([process.execPath, path, ...args])
    this.child = spawn(program, rest, { stdio: ['ignore', 'ignore', 'inherit', 'ipc'] })
    this.#queue = once(this.child, 'message')
  }

  call(name: string, argument?: unknown): Promise<any> {
    const answer = this.#queue.then(async () => {
      this.child.send([name, argument])
      const [{ result, error }, handle] = await once(this.child, 'message')
      if (error) throw new Error(error)
      return handle ?? result
    })
    this.#queue = answer.catch(() => undefined)
    return answer
  }
}

/** A listener with TLS on loopback, in front of HTTP on `upstream`. */
export function service(port: number, upstream: number, target: Partial<ServiceTarget> = {}) {
  return {
    id: `service:${port}`,
    addresses: ['127.0.0.1'],
    port,
    tls: { names: ['localhost', '127.0.0.1', '::1'] },
    target: {
      kind: 'service',
      address: '127.0.0.1',
      port: upstream,
      tls: null,
      alpn: { specified: ['http/1.1'] },
      forwardedHeaders: true,
      gate: null,
      ...target,
    },
  } satisfies Listener
}

/** A public domain on port 443 of loopback. */
export function domain(name: string, upstream: number, target: Partial<ServiceTarget> = {}) {
  const own = { id: name, tls: { names: [name] }, nameless: [], domain: true, public: true }
  return { ...service(443, upstream, target), ...own } satisfies Listener
}

/** A namespace with an edge in it, and no other part of the server. */
export class EdgeHost implements AsyncDisposable {
  readonly namespace: Namespace
  readonly directory: string
  readonly caFile: string
  daemon!: Helper
  rootPem = ''
  readonly #sockets: Helper
  readonly #servers: Server[] = []
  readonly #user: string[]

  private constructor(namespace: Namespace, directory: string, user: number | undefined) {
    this.namespace = namespace
    this.directory = directory
    this.caFile = join(directory, 'ca.crt')
    this.#sockets = new Helper(namespace, 'sockets.ts')
    this.#user = user === undefined ? [] : [String(user)]
  }

  static async start({ user }: { user?: number } = {}): Promise<EdgeHost> {
    // No path may need quoting in a config, or have to fit a socket's address.
    const directory = await mkdtemp(
      join(tmpdir(), user ? `croft $a,b #${'c'.repeat(99)}` : 'croft-'),
    )
    if (user) await chown(directory, user, user)
    const host = new EdgeHost(await Namespace.create(), directory, user)
    await host.startDaemon()
    await writeFile(host.caFile, host.rootPem)
    return host
  }

  async startDaemon(): Promise<void> {
    this.daemon = new Helper(this.namespace, 'daemon.ts', this.directory, ...this.#user)
    this.rootPem = await this.daemon.call('rootPem')
  }

  async killDaemon(): Promise<void> {
    this.daemon.child.kill('SIGKILL')
    await once(this.daemon.child, 'exit')
  }

  apply(...listeners: Listener[]): Promise<Refusal[]> {
    return this.daemon.call('apply', listeners)
  }

  /** Has `server` listen inside the namespace until the host is disposed of. */
  async serve(server: Server, port: number, host = '127.0.0.1'): Promise<void> {
    this.#servers.push(server)
    await once(server.listen(await this.#sockets.call('listen', { host, port })), 'listening')
  }

  async serveApi(server: Server): Promise<void> {
    const path = join(this.directory, 'run/api/api.sock')
    this.#servers.push(server)
    await once(server.listen(path), 'listening')
    await chmod(path, 0o666)
  }

  connect(port: number): Promise<Socket> {
    return this.#sockets.call('connect', { host: '127.0.0.1', port })
  }

  async connectTls(port: number, options: ConnectionOptions = {}): Promise<TLSSocket> {
    const socket = await this.connect(port)
    const secure = connect({ socket, servername: 'localhost', ca: this.rootPem, ...options })
    await once(secure, 'secureConnect')
    return secure
  }

  async curl(...args: string[]) {
    const flags = ['--silent', '--show-error', '--noproxy', '*', '--max-time', '60']
    const report = ['--write-out', '%{stderr}%{http_code} %{http_version} %{header_json}']
    const command = ['curl', ...flags, ...report, '--cacert', this.caFile, ...args] as const
    const { stdout, stderr } = await this.namespace.attempt(command)
    const [, status, version, headers] = /(\d{3}) (\S+) (\{.*)$/s.exec(stderr)!
    return { status: Number(status), version, headers: JSON.parse(headers), body: stdout }
  }

  /** HAProxy's processes, the master first. */
  haproxy() {
    const all = this.namespace.processes().flatMap((pid) => {
      try {
        const status = readFileSync(`/proc/${pid}/status`, 'utf8')
        const parent = Number(/^PPid:\s+(\d+)/m.exec(status)![1])
        return /^Name:\s+haproxy$/m.test(status) ? [{ pid, parent, status }] : []
      } catch {
        return []
      }
    })
    const isWorker = ({ parent }: { parent: number }) => all.some(({ pid }) => pid === parent)
    return [...all.filter((process) => !isWorker(process)), ...all.filter(isWorker)]
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const server of this.#servers) server.close()
    await this.namespace[Symbol.asyncDispose]()
    await rm(this.directory, { recursive: true, force: true })
  }
}
