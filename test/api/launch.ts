import { once } from 'node:events'
import { existsSync, mkdirSync } from 'node:fs'
import { readFile, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { until } from '../support/process.ts'
import { CROFT, type TestServer } from '../support/server.ts'

export const STAY = '--stay-on-failure'

/** Programs in here come before the host's, for a daemon that `launch` starts. */
function programsOf(server: TestServer): string {
  const folder = join(server.directory, 'bin')
  mkdirSync(folder, { recursive: true })
  return folder
}

/** Starts the server's next daemon, and does not wait for it. */
export function launch(server: TestServer, ...args: string[]) {
  const env = { ...server.env, PATH: `${programsOf(server)}:${process.env['PATH']}` }
  server.daemon = server.namespace.spawn([...CROFT, 'serve', ...args], { env })
  const exited = once(server.daemon, 'close').then(([code]) => code as number | null)
  const daemon = { stdout: '', stderr: '', exited }
  server.daemon.stdout.setEncoding('utf8').on('data', (text) => (daemon.stdout += text))
  server.daemon.stderr.setEncoding('utf8').on('data', (text) => (daemon.stderr += text))
  return daemon
}

/** Keeps a start in its network phase, by an `nft` that takes its time to load rules. */
export async function holdNextStart(server: TestServer) {
  const program = join(programsOf(server), 'nft')
  const script = `#!/bin/sh
case $1 in --file) touch "$0.reached"; while [ -e "$0" ]; do sleep 0.05; done;; esac
exec /usr/sbin/nft "$@"
`
  await rm(`${program}.reached`, { force: true })
  await writeFile(program, script, { mode: 0o755 })
  return {
    reached: () => until('the network phase', () => existsSync(`${program}.reached`)),
    release: () => rm(program),
  }
}

/** Overwrites a file, and puts it back when disposed of. */
export async function damage(file: string): Promise<AsyncDisposable> {
  const sound = await readFile(file)
  await writeFile(file, 'damaged')
  return { [Symbol.asyncDispose]: () => writeFile(file, sound) }
}
