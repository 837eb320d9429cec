import { existsSync, renameSync } from 'node:fs'
import { join } from 'node:path'
import { own } from '../../../core/own.ts'
import type { State } from '../../state/model.ts'
import { removeUnusedFiles } from '../leftovers.ts'
import type { Parts } from '../parts.ts'
import { entryOf, intentOf, manifestOf, recordOf } from '../state.ts'
import type { InstallIntent, SetAside } from '../state.ts'
import { removeTree } from '../trees.ts'
import { t } from './messages.ts'

/** How long a rollback point, and data that has been set aside, is kept. */
const KEPT_FOR = 7 * 24 * 60 * 60_000

type Site = Pick<Parts, 'paths' | 'store'>

/** Decides, as a change becomes final, what becomes of the data that it has replaced. */
export function keepOutgoing(state: State, id: string, intent: InstallIntent): void {
  const { operation, previous, snapshot, takenAt } = intent
  if (operation === 'rollback') forgetRollback(state, id)
  if (intent.volumes !== 'snapshotted' || operation === 'install') return
  const until = new Date(Date.now() + KEPT_FOR).toISOString()
  if (previous && operation !== 'rollback') {
    const { version } = manifestOf(previous)
    spareRestoredOver(state, id)
    entryOf(state, id).rollback = { after: operation, version, takenAt, until }
    recordOf(state, id).rollback = { snapshot, entry: previous }
  } else {
    state.private.services.setAside[snapshot] = { id, until }
  }
}

/**
 * After a restore the rollback point is no copy, but the only place of data that was in use. So
 * when the point has to go, its data is set aside for the rest of its time.
 */
export function spareRestoredOver(state: State, id: string): void {
  const info = entryOf(state, id).rollback
  const point = recordOf(state, id).rollback
  if (!point || info?.after !== 'restore') return
  state.private.services.setAside[point.snapshot] = { id, until: info.until }
  forgetRollback(state, id)
}

/** Tells the owner where a change has set data aside, if it has. */
export function announceSetAside(
  { store, paths, notifications }: Parts,
  snapshot: string,
): { path: string; until: string } | null {
  const data = own(store.state.private.services.setAside, snapshot)
  if (!data) return null
  const { id, until } = data
  const path = join(paths.snapshots, snapshot)
  notifications.notify({
    packageId: id,
    level: 'info',
    title: t('set-aside.title', { id }),
    message: t('set-aside.where', { id, path, date: until.slice(0, 10) }),
    data: null,
  })
  return { path, until }
}

/** Deletes a package's rollback point, if it has one. The room is free before the state is written. */
export async function dropRollback(site: Site, id: string): Promise<void> {
  const { paths, store } = site
  const point = own(store.state.private.services.packages, id)?.rollback
  if (!point) return
  const folder = join(paths.snapshots, point.snapshot)
  // At once, so that no rollback can begin on data that is half deleted.
  if (existsSync(folder)) renameSync(folder, `${folder}.discarded`)
  await removeTree(`${folder}.discarded`)
  await store.update((state) => {
    const present = own(state.private.services.packages, id)?.rollback
    if (present?.snapshot === point.snapshot) forgetRollback(state, id)
  })
  await removeUnusedFiles(site, [point.entry.s9pk])
}

export async function dropSetAside(
  { paths, store }: Site,
  isDue: (data: SetAside) => boolean,
): Promise<void> {
  for (const [snapshot, data] of Object.entries(store.state.private.services.setAside)) {
    if (!isDue(data)) continue
    await removeTree(join(paths.snapshots, snapshot))
    await store.update((state) => {
      delete state.private.services.setAside[snapshot]
    })
  }
}

/** Deletes what has been kept for its time, and forgets the rollback points whose data is gone. */
export async function dropExpired(site: Site): Promise<void> {
  const { paths, store } = site
  const hasPassed = ({ until }: { until: string }): boolean => Date.parse(until) <= Date.now()
  for (const id of Object.keys(store.state.public.packageData)) {
    const point = own(store.state.private.services.packages, id)?.rollback
    // A rollback may be using it.
    if (!point || intentOf(store.state, id)?.kind === 'install') continue
    const info = entryOf(store.state, id).rollback
    const isGone = !existsSync(join(paths.snapshots, point.snapshot))
    if (!info || hasPassed(info) || isGone) await dropRollback(site, id)
  }
  await dropSetAside(site, hasPassed)
}

function forgetRollback(state: State, id: string): void {
  entryOf(state, id).rollback = null
  recordOf(state, id).rollback = null
}
