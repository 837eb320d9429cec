import { readFileSync } from 'node:fs'
import { copyFile } from 'node:fs/promises'
import { join } from 'node:path'
import { TestServer } from '../test/support/server.ts'

/** Long enough for V8 to notice that nothing is happening. */
export const SETTLE = 30_000

export function megabytes(pids: number[], field: 'Pss' | 'Rss'): number {
  const pattern = new RegExp(`^${field}:\\s+(\\d+) kB`, 'm')
  const kibibytes = pids.map((pid) =>
    Number(pattern.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))?.[1]),
  )
  return (kibibytes.reduce((sum, size) => sum + size, 0) * 1024) / 1e6
}

/** PSS would split Node's own pages with this process, so the server runs a copy, as if alone. */
export function serverWithOwnNode(): Promise<TestServer> {
  return TestServer.start({
    async prepare(namespace, directory) {
      const node = join(directory, 'node')
      await copyFile(process.execPath, node)
      await namespace.run(['mount', '--bind', node, process.execPath])
      // A LAN with nobody else on it, so that the server answers for its `.local` name.
      const lan = [
        'link add eth0 type veth peer name far',
        'address add 192.168.50.10/24 dev eth0',
        'link set far up',
        'link set eth0 up',
      ]
      await namespace.run(['ip', '-batch', '-'], { input: `${lan.join('\n')}\n` })
      await namespace.untilUp('eth0')
    },
  })
}
