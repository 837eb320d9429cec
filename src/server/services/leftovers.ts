import { readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import { PackageId } from '../../core/ids.ts'
import type { Paths } from '../paths.ts'
import type { State } from '../state/model.ts'
import type { Parts } from './parts.ts'
import { removeTree } from './trees.ts'

type Site = Pick<Parts, 'paths' | 'store'>

/** Removes the package files, snapshots and uploads that a crash has left and that nothing refers to. */
export async function removeLeftovers(site: Site): Promise<void> {
  const { paths } = site
  await rm(paths.uploads, { recursive: true, force: true })
  await removeUnusedFiles(site, await readdir(paths.packages))
  await removeUnusedSnapshots(site, null)
}

/** Removes those of these package files that the state has no use for. */
export async function removeUnusedFiles(
  { paths, store }: Site,
  names: readonly (string | undefined)[],
): Promise<void> {
  for (const name of names) {
    if (name === undefined || filesInUse(store.state).includes(name)) continue
    await rm(join(paths.packages, name), { force: true })
  }
}

/** The same for the snapshots of one package, or of all. */
export async function removeUnusedSnapshots(
  { paths, store }: Site,
  id: string | null,
): Promise<void> {
  for (const name of await snapshotsOf(paths, id)) {
    if (!snapshotsInUse(store.state).includes(name)) await removeTree(join(paths.snapshots, name))
  }
}

async function snapshotsOf(paths: Paths, id: string | null): Promise<string[]> {
  return (await readdir(paths.snapshots)).filter((name) => {
    const [owner] = name.split('.')
    return id === null ? PackageId.safeParse(owner).success : owner === id
  })
}

function filesInUse(state: State): string[] {
  const installed = Object.values(state.public.packageData).map(({ s9pk }) => s9pk)
  const others = Object.values(state.private.services.packages).flatMap(({ intent, rollback }) => [
    ...(intent?.kind === 'install' ? [intent.next.s9pk] : []),
    ...(rollback ? [rollback.entry.s9pk] : []),
  ])
  return [...installed, ...others]
}

function snapshotsInUse({ private: { services } }: State): string[] {
  const held = Object.values(services.packages).flatMap(({ intent, rollback }) => [
    ...(intent?.kind === 'install' ? [intent.snapshot] : []),
    ...(rollback ? [rollback.snapshot] : []),
  ])
  return [...held, ...Object.keys(services.setAside)]
}
