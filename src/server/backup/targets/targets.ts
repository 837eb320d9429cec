import { rm } from 'node:fs/promises'
import { formatTargetAddress } from '../../../core/backup/target-address.ts'
import { CroftError } from '../../../core/error.ts'
import type { State } from '../../state/model.ts'
import type { BackupParts } from '../backups.ts'
import { failure } from '../restic/failure.ts'
import { cacheFolderOf, connect, hasRepository, settingsOf, type Connection } from './connect.ts'
import { locate } from './locate.ts'
import type { Location, Secrets } from './location.ts'
import { t } from './messages.ts'
import type { NewLocation } from './schemas.ts'
import { tidyPrivateKey } from './sftp.ts'

const MAX_TARGETS = 32

/** What systems leave on an empty drive, and what an interrupted `restic init` does. */
const NO_CONTENT =
  /^(\..*|lost\+found|System Volume Information|\$RECYCLE\.BIN|[#@]\w+|data|index|keys|locks|snapshots)$/i

interface SignIn {
  password?: string | undefined
  credential?: string | null | undefined
  privateKey?: string | null | undefined
}

interface Change extends SignIn {
  targetId: string
  location?: NewLocation | undefined
}

interface Addition extends Change {
  location: NewLocation
  password: string
  existing: boolean
}

/** The only place where a repository is made: anywhere else, a missing one is an error. */
export async function addTarget(
  parts: BackupParts,
  { targetId, ...request }: Addition,
  signal: AbortSignal,
): Promise<{ created: boolean; location: Location }> {
  requireVacancy(parts.store.state, targetId)
  const location = await locate(request.location, { paths: parts.paths, signal })
  const secrets = secretsFor(location, request, request)
  const connection = await connect(parts, targetId, { location, secrets }, signal)
  const created = await openOrCreate(connection, !request.existing, signal)
  await parts.store.update((state) => {
    requireVacancy(state, targetId)
    const addedAt = new Date().toISOString()
    state.public.backups.targets[targetId] = { location, addedAt, lastBackups: {}, lastCheck: null }
    state.private.backups.targets[targetId] = secrets
  })
  return { created, location }
}

export async function updateTarget(
  parts: BackupParts,
  { targetId, ...change }: Change,
  signal: AbortSignal,
): Promise<{ location: Location }> {
  const before = settingsOf(parts, targetId)
  requireIdle(parts, targetId)
  const location = change.location
    ? await locate(change.location, { paths: parts.paths, before: before.location, signal })
    : before.location
  const { password } = before.secrets
  // The secret of one kind of server is not shown to another.
  const kept = location.type === before.location.type ? before.secrets : { password }
  const secrets = secretsFor(location, change, kept)
  await openOrCreate(await connect(parts, targetId, { location, secrets }, signal), false, signal)
  await parts.store.update((state) => {
    const target = state.public.backups.targets[targetId]
    if (!target) throw new CroftError('NotFound', t('target.unknown', { id: targetId }))
    const hasMoved = formatTargetAddress(location) !== formatTargetAddress(target.location)
    // What was true of the old place may not be of the new one.
    Object.assign(target, { location }, hasMoved && { lastBackups: {}, lastCheck: null })
    state.private.backups.targets[targetId] = secrets
  })
  return { location }
}

export async function removeTarget(parts: BackupParts, targetId: string): Promise<void> {
  settingsOf(parts, targetId)
  requireIdle(parts, targetId)
  await parts.store.update((state) => {
    const { targets, schedules } = state.public.backups
    delete targets[targetId]
    delete state.private.backups.targets[targetId]
    for (const [name, schedule] of Object.entries(schedules)) {
      if (schedule.targetId === targetId) delete schedules[name]
    }
  })
  await rm(cacheFolderOf(parts.paths, targetId), { recursive: true, force: true })
}

/** Keeps only the secrets that this kind of target uses. A new password or key replaces both. */
function secretsFor(
  location: Location,
  change: SignIn,
  before: SignIn & { password: string },
): Secrets {
  const isNew = change.credential !== undefined || change.privateKey !== undefined
  const signIn = isNew ? change : before
  const credential = location.type === 'folder' ? null : (signIn.credential ?? null)
  const key = location.type === 'sftp' ? signIn.privateKey : null
  if (location.type === 'sftp' && !key && !credential) {
    const address = formatTargetAddress(location)
    throw new CroftError('InvalidRequest', t('target.needs-credential', { address }))
  }
  const password = change.password ?? before.password
  return { password, credential, privateKey: key ? tidyPrivateKey(key) : null }
}

/** Returns whether it made a repository. */
async function openOrCreate(
  connection: Connection,
  mayCreate: boolean,
  signal: AbortSignal,
): Promise<boolean> {
  const { place, restic } = connection
  const names = await place.list(signal)
  const isSeen = names?.includes('config')
  if (isSeen !== false && (await hasRepository(connection, signal))) return false
  if (!mayCreate || isSeen) throw failure('missing', place)
  if (names?.some((name) => !NO_CONTENT.test(name))) {
    throw new CroftError('InvalidRequest', t('target.not-empty', { address: place.address }))
  }
  await place.makeFolder?.()
  await restic.run(['init'], { signal, cache: null })
  return true
}

function requireVacancy({ public: { backups } }: State, id: string): void {
  if (Object.hasOwn(backups.targets, id)) {
    throw new CroftError('Duplicate', t('target.exists', { id }))
  }
  if (Object.keys(backups.targets).length >= MAX_TARGETS) {
    throw new CroftError('InvalidRequest', t('target.too-many', { limit: MAX_TARGETS }))
  }
}

function requireIdle({ jobs }: BackupParts, id: string): void {
  if (jobs.unfinished.some(({ targetId }) => targetId === id)) {
    throw new CroftError('InvalidRequest', t('target.busy', { id }))
  }
}
