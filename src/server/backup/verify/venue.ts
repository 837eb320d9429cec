import { existsSync } from 'node:fs'
import { basename, join } from 'node:path'
import { listFolder, removeTrees } from '../../../sandbox/files.ts'
import { Sandboxes } from '../../../sandbox/sandboxes.ts'
import { pathsFor, type Paths } from '../../paths.ts'
import type { BackupParts } from '../backups.ts'

/** Package ids, which name the folders beside it, have no dot. */
export const VENUE = 'rehearsal.server'

/** The paths of a server's rehearsals. Always the same, so that what a crash left can be found. */
export function venueOf(paths: Pick<Paths, 'staging'>): Paths {
  return pathsFor(join(paths.staging, VENUE))
}

export function isVenue({ data }: Paths): boolean {
  return basename(data) === VENUE
}

/** Processes, mounts and links end with a rehearsal's namespaces. Cgroups and files do not. */
export async function clearVenue({
  paths,
  log,
}: Pick<BackupParts, 'paths' | 'log'>): Promise<void> {
  const { instance, run, layers, data } = venueOf(paths)
  if (existsSync(run)) {
    const sandboxes = await Sandboxes.open({ instance, runDir: run, layersDir: layers, log })
    // Its own pids mean nothing out here, and this goes by cgroups alone.
    for (const id of await listFolder(join(run, 'sandboxes'))) await sandboxes.remove(id)
  }
  const folders = [run, data].filter((folder) => existsSync(folder))
  if (folders.length > 0) await removeTrees(...folders)
}
