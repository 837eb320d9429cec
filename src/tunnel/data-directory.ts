import { chmod, mkdir, realpath } from 'node:fs/promises'
import { CroftError } from '../core/error.ts'
import { FileLock } from '../core/lock.ts'
import { tenantOf } from '../server/data-directory.ts'
import { tunnelPathsFor, type TunnelPaths } from '../server/paths.ts'
import { t } from './messages.ts'

/** Takes a data directory for this daemon alone, and makes it if there is none. */
export async function claimDataDirectory(
  dataDir: string,
): Promise<{ paths: TunnelPaths; lock: FileLock }> {
  await mkdir(dataDir, { recursive: true })
  const paths = tunnelPathsFor(await realpath(dataDir))
  if ((await tenantOf(paths.data)) === 'server') {
    throw new CroftError('Filesystem', t('tunnel.server-directory', { path: paths.data }))
  }
  // It holds every device's private key.
  await chmod(paths.data, 0o700)
  const lock = await FileLock.acquire(paths.lock)
  if (!lock) throw new CroftError('Duplicate', t('tunnel.already-running', { path: paths.data }))
  return { paths, lock }
}
