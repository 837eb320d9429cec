import { createReadStream } from 'node:fs'
import { resolve } from 'node:path'
import type { ParsedAddress } from '../../core/backup/target-address.ts'
import { CroftError } from '../../core/error.ts'
import type { Location } from '../../server/backup/targets/location.ts'
import type { NewLocation } from '../../server/backup/targets/schemas.ts'
import { readText } from '../input.ts'
import { passwordFrom, type PasswordSource } from '../read-password.ts'
import { askSecret, isInteractive } from '../terminal/prompts.ts'
import { t } from './target-messages.ts'

const AMAZON = 'https://s3.amazonaws.com'
const MAX_KEY = 16 * 1024

export interface TargetOptions extends PasswordSource {
  existing?: boolean
  credentialFile?: string
  keyFile?: string
  hostKey?: string
  endpoint?: string
  region?: string
  accessKeyId?: string
}

const ONLY_FOR = [
  ['credentialFile', '--credential-file', ['sftp', 's3', 'smb']],
  ['keyFile', '--key-file', ['sftp']],
  ['hostKey', '--host-key', ['sftp']],
  ['endpoint', '--endpoint', ['s3']],
  ['region', '--region', ['s3']],
  ['accessKeyId', '--access-key-id', ['s3']],
] as const

export interface Context {
  /** Whether the server is on this machine, and so shares its working directory. */
  isLocal: boolean
  env: NodeJS.ProcessEnv
  /** Where the target is now, if it is being updated. */
  before?: Location
}

export interface Described {
  location: NewLocation
  credential?: string | undefined
  privateKey?: string | undefined
}

/** What the command line says about a target. Options go first, then the URL, then variables. */
export async function describeTarget(
  parsed: ParsedAddress,
  options: TargetOptions,
  context: Context,
): Promise<Described> {
  const { address } = parsed
  for (const [name, option, types] of ONLY_FOR) {
    if (options[name] !== undefined && !types.some((type) => type === address.type)) {
      throw new CroftError('InvalidRequest', t('target.idle-option', { option }))
    }
  }
  const { credentialFile, keyFile } = options
  const credential =
    credentialFile === undefined
      ? (parsed.credential ?? undefined)
      : await fromFile(credentialFile, secretFrom)

  switch (address.type) {
    case 'folder':
      return {
        location: { type: 'folder', path: context.isLocal ? resolve(address.path) : address.path },
      }
    case 'sftp': {
      const privateKey =
        keyFile === undefined ? undefined : await fromFile(keyFile, (key) => readText(key, MAX_KEY))
      return { location: { ...address, hostKey: options.hostKey?.trim() }, credential, privateKey }
    }
    case 'smb':
      return { location: address, credential }
    case 's3':
      return describeBucket(
        address,
        { ...parsed, credential: credential?.trim() },
        options,
        context,
      )
  }
}

function describeBucket(
  address: Extract<ParsedAddress['address'], { type: 's3' }>,
  { user, credential }: { user: string | null; credential: string | undefined },
  options: TargetOptions,
  { env, before }: Context,
): Described {
  const known = before?.type === 's3' ? before : undefined
  const variable = (...names: string[]) => names.map((name) => env[name]?.trim()).find(Boolean)
  // The variables may be meant for another account than the one which a target already has.
  const accessKeyId =
    options.accessKeyId ?? user ?? known?.accessKeyId ?? variable('AWS_ACCESS_KEY_ID')
  if (!accessKeyId) throw new CroftError('InvalidRequest', t('target.needs-access-key'))
  const isPair = [undefined, accessKeyId].includes(variable('AWS_ACCESS_KEY_ID'))
  const endpoint =
    options.endpoint ??
    address.endpoint ??
    known?.endpoint ??
    variable('AWS_ENDPOINT_URL_S3', 'AWS_ENDPOINT_URL') ??
    AMAZON
  const region =
    options.region ?? (known ? known.region : variable('AWS_REGION', 'AWS_DEFAULT_REGION'))
  return {
    location: {
      ...address,
      endpoint: endpoint.includes('://') ? endpoint : `https://${endpoint}`,
      region: region ?? null,
      accessKeyId,
    },
    credential: credential ?? (isPair ? variable('AWS_SECRET_ACCESS_KEY') : undefined),
  }
}

/** A terminal is asked for the secret that is still missing. A guest of a share needs none. */
export async function withCredential(described: Described): Promise<Described> {
  const { location, credential, privateKey } = described
  const isGuest = location.type === 'smb' && location.user === 'guest'
  if (location.type === 'folder' || isGuest || (credential ?? privateKey)) return described
  if (!isInteractive()) throw new CroftError('InvalidRequest', t('target.needs-credential'))
  const user = location.type === 's3' ? location.accessKeyId : location.user
  return { ...described, credential: await askSecret(t('target.ask-credential', { user })) }
}

function secretFrom(input: AsyncIterable<Uint8Array>): Promise<string> {
  return passwordFrom(input).catch((error: unknown) => {
    // Its own words speak of standard input.
    const isUnusable = CroftError.from(error).kind === 'InvalidRequest'
    throw isUnusable ? new CroftError('InvalidRequest', t('target.not-one-line')) : error
  })
}

async function fromFile(
  file: string,
  read: (input: AsyncIterable<Uint8Array>) => Promise<string>,
): Promise<string> {
  try {
    return await read(createReadStream(file))
  } catch (cause) {
    const { kind, message: reason } = CroftError.from(cause, 'Filesystem')
    throw new CroftError(kind, t('target.unreadable', { file, reason }), { cause })
  }
}
