import { existsSync } from 'node:fs'
import { chmod, mkdir, readdir, realpath } from 'node:fs/promises'
import { basename } from 'node:path'
import { CroftError } from '../core/error.ts'
import { FileLock } from '../core/lock.ts'
import { t } from './messages.ts'
import { pathsFor, tunnelPathsFor, type Paths } from './paths.ts'

/** Takes a data directory for this daemon alone, and makes it if there is none. */
export async function claimDataDirectory(
  dataDir: string,
): Promise<{ paths: Paths; lock: FileLock }> {
  await mkdir(dataDir, { recursive: true })
  const paths = pathsFor(await realpath(dataDir))

  if ((await tenantOf(paths.data)) === 'tunnel') {
    throw new CroftError('Filesystem', t('server.tunnel-directory', { path: paths.data }))
  }

  // A sandbox's root is uid 0 on disk, and could leave a setuid program for the host's users.
  await chmod(paths.data, 0o700)
  const lock = await FileLock.acquire(paths.lock)
  if (!lock) throw new CroftError('Duplicate', t('server.already-running', { path: paths.data }))
  return { paths, lock }
}

/**
 * The kind of daemon whose directory this is, or null if it is empty. A daemon deletes what it does
 * not expect in its own folders, so anyone else's directory is an error.
 */
export async function tenantOf(data: string): Promise<'server' | 'tunnel' | null> {
  const names = (await readdir(data)).filter((name) => name !== 'lost+found')
  const has = (path: string): boolean => names.includes(basename(path))
  const [server, tunnel] = [pathsFor(data), tunnelPathsFor(data)]
  if (has(server.lock) || (has(server.state) && has(server.volumes))) return 'server'
  if (has(tunnel.lock) || has(tunnel.state)) return 'tunnel'
  if (names.length === 0) return null
  throw new CroftError('Filesystem', t('server.foreign-directory', { path: data }))
}

/** A new state would know of no package file and no snapshot, and so they would all be deleted. */
export async function requireState(paths: Paths): Promise<void> {
  if (existsSync(paths.state)) return
  for (const folder of [paths.packages, paths.snapshots].filter(existsSync)) {
    if ((await readdir(folder)).length === 0) continue
    throw new CroftError('Database', t('server.state-missing', { file: paths.state, folder }))
  }
}
