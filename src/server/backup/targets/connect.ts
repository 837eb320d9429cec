import { createHash } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { CroftError } from '../../../core/error.ts'
import { own } from '../../../core/own.ts'
import type { Paths } from '../../paths.ts'
import type { BackupParts } from '../backups.ts'
import { failedFor } from '../restic/failure.ts'
import { Restic } from '../restic/restic.ts'
import { requireProgram } from '../restic/version.ts'
import { Folder } from './folder.ts'
import type { Location, Secrets } from './location.ts'
import { t } from './messages.ts'
import type { Place } from './place.ts'
import { S3 } from './s3.ts'
import { Sftp } from './sftp.ts'
import { Smb } from './smb.ts'

export type TargetParts = Pick<BackupParts, 'store' | 'paths' | 'log'>

export interface Settings {
  location: Location
  secrets: Secrets
}

export interface Connection {
  place: Place
  restic: Restic
  /** restic's. */
  version: string
}

export function settingsOf({ store }: TargetParts, id: string): Settings {
  const target = own(store.state.public.backups.targets, id)
  const secrets = own(store.state.private.backups.targets, id)
  if (target && secrets) return { location: target.location, secrets }
  throw new CroftError('NotFound', t('target.unknown', { id }))
}

export function cacheFolderOf(paths: Paths, targetId: string): string {
  return join(paths.cache, 'restic', targetId)
}

/** Gets ready to run restic on a target. It does not touch the target yet. */
export async function connect(
  parts: TargetParts,
  targetId: string,
  { location, secrets }: Settings,
  signal: AbortSignal,
): Promise<Connection> {
  if (process.getuid?.() !== 0) throw new CroftError('Backup', t('target.needs-root'))
  const place = placeOf(location, secrets)
  const options = { signal, onNotice: (text: string) => parts.log.info(text) }
  const version = await requireProgram('restic', options)
  await place.install?.(options)
  const restic = new Restic({
    backend: place,
    password: secrets.password,
    owner: await lockOwner(parts, targetId),
    folder: cacheFolderOf(parts.paths, targetId),
  })
  return { place, restic, version }
}

/** Proves reach and password, and writes nothing. False only if the target says that it has none. */
export async function hasRepository({ restic }: Connection, signal: AbortSignal): Promise<boolean> {
  try {
    await restic.run(['cat', 'config', '--no-lock'], { signal, cache: null })
    return true
  } catch (error) {
    if (failedFor(error, 'missing')) return false
    throw error
  }
}

function placeOf(location: Location, secrets: Secrets): Place {
  switch (location.type) {
    case 'folder':
      return new Folder(location)
    case 'sftp':
      return new Sftp(location, secrets)
    case 's3':
      return new S3(location, secrets)
    case 'smb':
      return new Smb(location, secrets)
  }
}

/** Machines share host names, and a data directory can be copied, so no one of these would do. */
async function lockOwner({ store, paths }: TargetParts, targetId: string): Promise<string> {
  const machine = await readFile('/etc/machine-id', 'utf8').catch(() => '')
  const facts = [machine, store.state.public.serverInfo.id, paths.data, targetId]
  return `croft-${createHash('sha256').update(facts.join('\n')).digest('hex').slice(0, 16)}`
}
