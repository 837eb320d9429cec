import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { CroftError } from '../../../core/error.ts'
import { Id, PackageId } from '../../../core/ids.ts'
import { BindOptions } from '../../../package/abi/network.ts'
import { t } from '../messages.ts'
import { SavedDomains, SavedGatewayId } from '../saved-domains.ts'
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

const InternalPort = z.string().regex(/^\d+$/)
const Addresses = z.object({ disabled: z.array(z.tuple([z.string(), z.int()])) })

const Binding = z.object({
  options: BindOptions,
  net: z.object({ assignedPort: Port, assignedSslPort: Port }),
  addresses: Addresses,
})

const Range = z.object({
  externalStartPort: z.int(),
  numberOfPorts: z.int().min(1).max(65535),
  addresses: Addresses,
})

const Host = z.object({
  bindings: z.record(InternalPort, Binding),
  bindingRanges: z.record(InternalPort, Range).optional(),
})

const Choices = z.object({
  isolation: z.object({ lan: z.boolean(), internet: z.boolean(), allowed: z.array(PackageId) }),
  outboundGateway: SavedGatewayId.nullable(),
  gatewayKeys: z.record(SavedGatewayId, z.base64()),
  hosts: z.record(
    Id,
    SavedDomains.extend({ enabled: z.record(InternalPort, z.array(z.string())) }),
  ),
})

export const Contents = z.object({
  format: z.literal(1),
  service: z
    .object({
      id: PackageId,
      running: z.boolean(),
      limits: z.object({ memory: z.number().nullable(), cpus: z.number().nullable() }),
      // Other ports are a smaller loss than a backup that cannot be restored.
      hosts: z.record(Id, Host).catch({}),
      /** What the owner had chosen of its network. */
      choices: Choices.optional(),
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
