import { step } from '../../steps.ts'
import type { BackupParts } from '../backups.ts'
import { replaceCatalogKey } from './catalog-key.ts'
import { mergeSettings } from './merge.ts'
import { readSettings } from './read.ts'

/**
 * Applies the `server` folder of a restore point, which has been read from `targetId`. Nothing is
 * undone after a failure: each step leaves a server that works, and can be taken again.
 */
export async function restoreSettings(
  { network, paths }: Pick<BackupParts, 'network' | 'paths'>,
  folder: string,
  targetId: string,
): Promise<void> {
  const saved = await readSettings(folder)
  const { catalogKey, ca } = saved.settings

  await step('restore.keys', null, async () => {
    if (catalogKey !== null) await replaceCatalogKey(paths.catalogKey, catalogKey)
    for (const [id, secret] of Object.entries(ca.packageSecrets)) {
      await network.ca.adoptSecret(id, Buffer.from(secret, 'base64'))
    }
  })
  await step('restore.authority', null, () => network.replaceAuthority(saved.authority))
  // Last, so that a server takes the old one's id only with all that belongs to it.
  await step('restore.settings', null, () =>
    network.update((state) => mergeSettings(state, saved, targetId)),
  )
}
