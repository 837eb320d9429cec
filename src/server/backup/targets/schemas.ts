import { isIPv6 } from 'node:net'
import { z } from 'zod'
import { Id } from '../../../core/ids.ts'
import type { Location } from './location.ts'
import { t } from './messages.ts'

export const TargetId = Id

const MAX_LINE = 1024
const MAX_KEY = 16 * 1024

/** Half of a surrogate pair would reach restic as another character. */
const Line = z
  .string()
  .max(MAX_LINE)
  .regex(/^[^\0\r\n\p{Surrogate}]*$/u, { error: () => t('target.one-line') })

export const Password = Line.min(1)

export const PrivateKey = z.string().min(1).max(MAX_KEY)

const Host = Line.refine((host) => /^\w[\w.-]*$/.test(host) || isIPv6(host), {
  error: () => t('target.bad-host'),
})

const Port = z.int().min(1).max(65535)

const Name = Line.regex(/^[^/\\]+$/)

const Endpoint = Line.regex(/^https?:\/\/(\w[\w.-]*|\[[\da-f:.]+\])(:\d{1,5})?\/?$/i, {
  error: () => t('target.bad-endpoint'),
})

const HostKey = z
  .string()
  .max(MAX_KEY)
  .regex(/^(SHA256:[\w+/]{43}|[\w@.-]+ [\w+/]+=*( .*)?)$/, {
    error: () => t('target.bad-host-key'),
  })

/** A location as a client names it. The server finds out the rest. */
export const NewLocation = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('folder'),
    path: Line.startsWith('/', { error: () => t('target.relative') }),
  }),
  z.strictObject({
    type: z.literal('sftp'),
    host: Host,
    port: Port.default(22),
    user: Line.min(1),
    /** From the user's home, unless it begins with a slash. */
    path: Line.default(''),
    /** A public key or its fingerprint. Without one, the key that the server shows is taken. */
    hostKey: HostKey.optional(),
  }),
  z.strictObject({
    type: z.literal('s3'),
    endpoint: Endpoint,
    bucket: Name,
    path: Line.default(''),
    region: Name.nullable().default(null),
    accessKeyId: Line.min(1),
  }),
  z.strictObject({
    type: z.literal('smb'),
    host: Host,
    port: Port.default(445),
    share: Name,
    path: Line.default(''),
    user: Line.min(1),
  }),
])
export type NewLocation = z.output<typeof NewLocation>

const text = z.string()

export const KnownLocation = z.discriminatedUnion('type', [
  z.object({ type: z.literal('folder'), path: text, mountPoint: text }),
  z.object({
    type: z.literal('sftp'),
    host: text,
    port: Port,
    user: text,
    path: text,
    hostKey: text,
  }),
  z.object({
    type: z.literal('s3'),
    endpoint: text,
    bucket: text,
    path: text,
    region: text.nullable(),
    accessKeyId: text,
  }),
  z.object({
    type: z.literal('smb'),
    host: text,
    port: Port,
    share: text,
    path: text,
    user: text,
  }),
]) satisfies z.ZodType<Location>
