import type { CroftError } from '../../../core/error.ts'
import { own } from '../../../core/own.ts'
import { findEntry, type PackageEntry } from '../../services/state.ts'
import type { State, StateStore } from '../../state/model.ts'
import type { BackupParts } from '../backups.ts'
import type { Proof } from '../state.ts'

const MAX_ERROR_LENGTH = 2000

export function provenFrom({ public: { packageData } }: State, targetId: string): string[] {
  return Object.keys(packageData).filter((id) => packageData[id]?.lastProof?.targetId === targetId)
}

/** Damage puts every earlier proof from the target in doubt. */
export function recordCheck(
  store: StateStore,
  targetId: string,
  damage: CroftError | null,
): Promise<void> {
  return store.update(({ public: { backups, packageData } }) => {
    const target = own(backups.targets, targetId)
    const error = damage?.message.slice(0, MAX_ERROR_LENGTH) ?? null
    if (target) target.lastCheck = { at: new Date().toISOString(), error }
    if (damage) for (const entry of Object.values(packageData)) withdraw(entry, targetId)
  })
}

export function recordProof(
  store: StateStore,
  id: string,
  proof: Omit<Proof, 'at'>,
): Promise<void> {
  return store.update((state) => {
    const entry = findEntry(state, id)
    if (entry) entry.lastProof = { at: new Date().toISOString(), ...proof }
  })
}

/** Never fails, so that it cannot hide why the rehearsal did. */
export async function withdrawProof(
  { store, log }: Pick<BackupParts, 'store' | 'log'>,
  id: string,
  targetId: string,
): Promise<void> {
  await store
    .update((state) => withdraw(findEntry(state, id), targetId))
    .catch((err: unknown) => log.error({ id, err }, 'could not withdraw a proof'))
}

function withdraw(entry: PackageEntry | undefined, targetId: string): void {
  if (entry?.lastProof?.targetId === targetId) entry.lastProof = null
}
