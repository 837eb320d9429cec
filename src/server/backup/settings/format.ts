import { z } from 'zod'
import { LOCALES } from '../../../core/i18n/locale.ts'
import { Id, PackageId } from '../../../core/ids.ts'
import { SavedDomains, SavedGatewayId } from '../saved-domains.ts'

/*
 * The settings as a restore point holds them. Every later release must open these, so the shapes
 * are spelled out here and do not follow the state's. A new field needs a default; anything more
 * needs a new version, with the old one still read.
 */

export const SETTINGS_FILE = 'settings.json'
export const SETTINGS_VERSION = 1

/** These end up in config files and mail headers, where a line break would be code. */
const Line = z.string().regex(/^[^\0\r\n]*$/)
const Name = Line.min(1)
const Port = z.int().min(1).max(65535)
const Count = z.int().min(0)

const Signer = z.object({ commonName: z.string(), certificate: z.string(), key: z.string() })

const Location = z.discriminatedUnion('type', [
  z.object({ type: z.literal('folder'), path: z.string(), mountPoint: z.string() }),
  z.object({
    type: z.literal('sftp'),
    host: Name,
    port: Port,
    user: Line,
    path: Line,
    hostKey: z.string(),
  }),
  z.object({
    type: z.literal('s3'),
    endpoint: Name,
    bucket: Name,
    path: Line,
    region: Line.nullable(),
    accessKeyId: Line,
  }),
  z.object({ type: z.literal('smb'), host: Name, port: Port, share: Name, path: Line, user: Line }),
])

const Target = z.object({
  id: Id,
  location: Location,
  password: z.string(),
  credential: z.string().nullable(),
  privateKey: z.string().nullable(),
})

const Schedule = z.object({
  name: Id,
  kind: z.enum(['backup', 'verify']),
  targetId: Id,
  packageIds: z.array(PackageId).nullable(),
  cron: Name,
  timeZone: Name,
  retention: z.object({ last: Count, daily: Count, weekly: Count, monthly: Count }).nullable(),
})

const Network = SavedDomains.extend({
  hostname: z
    .string()
    .regex(/^[a-z0-9-]{1,63}$/)
    .nullable(),
  gateways: z.array(
    z.object({
      id: z.string().regex(/^wg:([1-9]|1[0-6])$/),
      type: z.enum(['inbound-outbound', 'outbound-only']),
      name: Line.nullable(),
      wanIp: z.ipv4().nullable(),
      /** As wg-quick reads it. */
      file: z.string(),
    }),
  ),
  defaultOutbound: SavedGatewayId.nullable(),
  /** Those of the public domains that are switched off. */
  switchedOff: z.array(z.string()),
  acme: z.record(Name, z.object({ contact: z.array(Line), caCertificate: z.string().nullable() })),
})

export const Settings = z.object({
  version: z.literal(SETTINGS_VERSION),
  server: z.object({
    id: Name,
    name: Name,
    // A language that a later release has added is no reason to refuse the rest.
    language: z.enum(LOCALES).nullable().catch(null),
  }),
  ui: z.record(z.string(), z.unknown()),
  mail: z
    .object({
      host: Name,
      port: Port,
      from: Line,
      username: Line,
      password: Line.nullable(),
      security: z.enum(['starttls', 'tls']),
    })
    .nullable(),
  /** Null for a server that had not been set up. */
  owner: z
    .object({
      passwordHash: Name,
      twoFactor: z
        .object({ secret: Name, lastStep: z.int(), recoveryHashes: z.array(Name) })
        .nullable(),
    })
    .nullable(),
  backups: z.object({
    /** The target that these settings were written to. */
    savedTo: Id,
    targets: z.array(Target),
    schedules: z.array(Schedule),
    mailTo: Line.nullable(),
  }),
  ca: z.object({
    root: Signer,
    intermediate: Signer,
    /** What each package's private keys derive from. */
    packageSecrets: z.record(PackageId, z.base64()),
  }),
  /** PEM. Null if nothing was ever installed from the catalog. */
  catalogKey: z.string().nullable(),
  network: Network.nullable().default(null),
})
export type Settings = z.output<typeof Settings>
