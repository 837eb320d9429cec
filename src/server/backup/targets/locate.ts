import { formatTargetAddress } from '../../../core/backup/target-address.ts'
import { ensurePrograms } from '../../../core/programs/programs.ts'
import type { Paths } from '../../paths.ts'
import { locateFolder } from './folder.ts'
import { chooseHostKey } from './host-key.ts'
import type { Location } from './location.ts'
import type { NewLocation } from './schemas.ts'

/** Completes what a client has named. `before` is where the target has been until now. */
export async function locate(
  named: NewLocation,
  { paths, before, signal }: { paths: Paths; before?: Location; signal: AbortSignal },
): Promise<Location> {
  switch (named.type) {
    case 'folder':
      return locateFolder(named.path, paths.data, signal)
    case 'sftp': {
      await ensurePrograms(['ssh'], { signal })
      // A change of the path or the user must not be a way for another key to slip in.
      const recorded = before?.type === 'sftp' && isSameServer(before, named) ? before : null
      const server = { ...named, address: formatTargetAddress(named) }
      const hostKey = await chooseHostKey(server, named.hostKey ?? recorded?.hostKey, signal)
      return { ...named, hostKey }
    }
    case 's3':
      return { ...named, endpoint: new URL(named.endpoint).origin, path: trimmed(named.path) }
    case 'smb':
      return { ...named, path: trimmed(named.path.replaceAll('\\', '/')) }
  }
}

function isSameServer(a: { host: string; port: number }, b: typeof a): boolean {
  return a.host.toLowerCase() === b.host.toLowerCase() && a.port === b.port
}

function trimmed(path: string): string {
  return path.split('/').filter(Boolean).join('/')
}
