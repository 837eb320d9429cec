import { join } from 'node:path'
import type { TestServer } from '../support/server.ts'

/**
 * Moves the data directory to a file system of its own, which keeps no blocks back for root. Only
 * the server's host sees it, so a test reaches it through the function that this gives.
 */
export async function moveToDisk(server: TestServer, size: string, type: 'ext4' | 'xfs' = 'ext4') {
  const { namespace, directory, paths } = server
  await server.shutdown()
  const [disk, earlier] = [join(directory, 'disk'), join(directory, 'earlier')]
  await namespace.run(['truncate', '--size', size, disk])
  await namespace.run(type === 'xfs' ? ['mkfs.xfs', '-q', disk] : ['mkfs.ext4', '-q', '-m0', disk])
  const move = 'mv "$1" "$2" && mkdir "$1" && mount -o loop "$3" "$1" && cp -aT "$2" "$1"'
  await namespace.run([
    'sh',
    '-c',
    `rm -f "$1/reserve" && ${move}`,
    'sh',
    paths.data,
    earlier,
    disk,
  ])
  await server.restart()
  return (path: string) => `/proc/${namespace.pid}/root${path}`
}
