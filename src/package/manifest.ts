import { z } from 'zod'
import { Id, PackageId } from '../core/ids.ts'
import { RangeText, VersionText } from '../core/versions/schemas.ts'

export const MANIFEST_LIMITS = {
  images: 32,
  volumes: 64,
  dependencies: 64,
  satisfies: 256,
} as const

/** One string for everyone, or one for each locale. */
export const LocalizedText = z.union([z.string(), z.record(z.string(), z.string())])
export type LocalizedText = z.output<typeof LocalizedText>

const optionalText = z.string().nullable().default(null)
const flag = z.boolean().default(false)

const Image = z.looseObject({
  /** `"packed"` in a package file; before that, how the author wants the image made. */
  source: z.unknown().default('packed'),
  arch: z.array(z.string()).default([]),
  emulateMissingAs: optionalText,
  nvidiaContainer: flag,
})

/** For display and for what the package may mount. It states what it requires when it runs. */
const Dependency = z.looseObject({
  description: LocalizedText.nullable().default(null),
  optional: flag,
})

const HardwareRequirements = z.looseObject({
  arch: z.array(z.string()).nullable().default(null),
  ram: z.number().nullable().default(null),
  device: z.array(z.looseObject({ class: z.string() })).default([]),
})

/** Fields that Croft does not know are kept, since packages read each other's manifests. */
export const Manifest = z.looseObject({
  id: PackageId,
  title: z.string().min(1).max(256),
  version: VersionText,
  satisfies: z.array(VersionText).max(MANIFEST_LIMITS.satisfies).default([]),
  canMigrateFrom: RangeText,
  canMigrateTo: RangeText,
  description: z.looseObject({ short: LocalizedText, long: LocalizedText }),
  releaseNotes: LocalizedText.default(''),
  license: z.string(),
  upstreamRepo: optionalText,
  packageRepo: optionalText,
  marketingUrl: optionalText,
  donationUrl: optionalText,
  gitHash: optionalText,
  osVersion: optionalText,
  sdkVersion: optionalText,
  volumes: z.array(Id).max(MANIFEST_LIMITS.volumes).default([]),
  images: byId(Image, MANIFEST_LIMITS.images).default({}),
  dependencies: byId(Dependency, MANIFEST_LIMITS.dependencies).default({}),
  hardwareRequirements: HardwareRequirements.prefault({}),
  hardwareAcceleration: flag,
  userspaceFilesystems: flag,
  virtualNetworking: flag,
  plugins: z.array(z.string()).default([]),
})
export type Manifest = z.output<typeof Manifest>

function byId<Value extends z.ZodType>(
  value: Value,
  maximum: number,
): z.ZodRecord<typeof Id, Value> {
  return z.record(Id, value).superRefine((record, context) => {
    if (Object.keys(record).length <= maximum) return
    context.addIssue({ code: 'too_big', origin: 'array', maximum, inclusive: true })
  })
}
