import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { CroftError } from '../../../core/error.ts'
import { Id, PackageId } from '../../../core/ids.ts'
import { BindOptions } from '../../../package/abi/network.ts'
import { t } from '../messages.ts'
import { Repairs } from './repair.ts'

/** What is at the root of a restore point. Restore points outlast releases, so only ever add. */
export const LAYOUT = {
  /** What the package's `createBackup` wrote. */
  backup: 'backup',
  packageFile: 'package.s9pk',
  settings: 'server',
  contents: 'croft.json',
} as const

const Port = z.int().nullable()

const Binding = z.object({
  options: BindOptions,
  net: z.object({ assignedPort: Port, assignedSslPort: Port }),
  addresses: z.object({ disabled: z.array(z.tuple([z.string(), z.int()])) }),
})

export const Contents = z.object({
  format: z.literal(1),
  service: z
    .object({
      id: PackageId,
      running: z.boolean(),
      limits: z.object({ memory: z.number().nullable(), cpus: z.number().nullable() }),
      // Other ports are a smaller loss than a backup that cannot be restored.
      hosts: z
        .record(Id, z.object({ bindings: z.record(z.string().regex(/^\d+$/), Binding) }))
        .catch({}),
      /** How many regular files `backup` holds. */
      files: z.int(),
      repairs: Repairs,
    })
    .nullable(),
})
export type Contents = z.output<typeof Contents>

export async function readContents(folder: string): Promise<Contents> {
  try {
    return Contents.parse(JSON.parse(await readFile(join(folder, LAYOUT.contents), 'utf8')))
  } catch (cause) {
    throw new CroftError('Restore', t('restore.unreadable', { file: LAYOUT.contents }), { cause })
  }
}
