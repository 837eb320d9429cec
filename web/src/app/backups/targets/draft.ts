import type { Params } from '#src/client/index'
import { CroftError } from '#src/core/error'
import type { Location } from '#src/server/backup/targets/location'
import { filled, nameOf, wholeNumber } from '../typed.ts'
import { t } from './messages.ts'

type Request = Params<'backup.target.add'>

const BLANK = {
  ...{ name: '', path: '', host: '', port: '', user: '', hostKey: '', share: '' },
  ...{ endpoint: '', bucket: '', region: '', accessKeyId: '' },
  ...{ credential: '', privateKey: '', password: '', repeated: '' },
}

export type TextKey = keyof typeof BLANK

/** What has been typed, for every type of target: trying another type loses nothing. */
export type Draft = typeof BLANK & { type: Location['type']; usesKey: boolean }

export function draftOf(name = '', location?: Location): Draft {
  const typed = Object.entries(location ?? {}).map(([key, value]) => [key, String(value ?? '')])
  const texts = Object.fromEntries(typed) as Partial<typeof BLANK>
  return { ...BLANK, ...texts, name, type: location?.type ?? 'folder', usesKey: false }
}

/** Throws what is missing, by its label. */
export function locationOf(draft: Draft): Request['location'] {
  const { type } = draft
  const path = draft.path.trim()
  const needed = (key: 'host' | 'user' | 'share' | 'endpoint' | 'bucket'): string =>
    filled(draft[key], t(`target.${key}`))
  const port = (): number | undefined =>
    draft.port.trim() === '' ? undefined : wholeNumber(draft.port, t('target.port'))

  switch (type) {
    case 'folder':
      if (!path.startsWith('/')) throw new CroftError('InvalidRequest', t('target.relative'))
      return { type, path }
    case 'sftp': {
      const hostKey = draft.hostKey.trim() || undefined
      return { type, host: needed('host'), port: port(), user: needed('user'), path, hostKey }
    }
    case 'smb': {
      const server = { host: needed('host'), port: port() }
      return { type, ...server, share: needed('share'), path, user: needed('user') }
    }
    case 's3': {
      const place = { endpoint: needed('endpoint'), bucket: needed('bucket'), path }
      const accessKeyId = filled(draft.accessKeyId, t('target.access-key'))
      return { type, ...place, region: draft.region.trim() || undefined, accessKeyId }
    }
  }
}

/** Only what the chosen type uses. A secret replaces the other kind, and without one both stay. */
export function credentialsOf(draft: Draft): Pick<Request, 'credential' | 'privateKey'> {
  const { type, usesKey, credential, privateKey } = draft
  if (type === 'folder') return { credential: null, privateKey: null }
  if (type === 'sftp' && usesKey) return privateKey ? { credential: null, privateKey } : {}
  return credential ? { credential, privateKey: null } : {}
}

/** The password of backups that exist is checked against them, so it is not typed twice. */
export function additionOf(draft: Draft, { existing }: { existing: boolean }): Request {
  const { password, repeated } = draft
  const targetId = nameOf(draft.name)
  const location = locationOf(draft)
  filled(password, t('target.password'))
  if (!existing && password !== repeated) {
    throw new CroftError('InvalidRequest', t('target.mismatch'))
  }
  return { targetId, location, password, existing, ...credentialsOf(draft) }
}
