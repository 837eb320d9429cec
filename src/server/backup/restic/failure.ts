import type { ErrorKind } from '../../../core/error-codes.ts'
import { CroftError } from '../../../core/error.ts'
import type { Backend } from './backend.ts'
import { HELD_FOLDER } from './enclosure.ts'
import { t } from './messages.ts'
import type { Ending } from './process.ts'
import { SIGNS, type Sign } from './signs.ts'

type Reason = Sign | 'stalled' | 'failed'

type Named = Pick<Backend, 'address' | 'patience'>

const KINDS: Partial<Record<Reason, ErrorKind>> = {
  password: 'IncorrectPassword',
  'host-key': 'OpenSsh',
  full: 'Filesystem',
  unreachable: 'Network',
  stalled: 'Timeout',
  missing: 'NotFound',
}

/** The error for a run that failed. Its `info.reason` tells programs why. */
export function failureOf(
  { stalled, complaints }: Ending,
  target: Named,
  localFolders: readonly string[] = [],
): CroftError {
  const lines = complaints
    .flatMap((complaint) => complaint.replaceAll(HELD_FOLDER, () => target.address).split('\n'))
    .filter((line) => line !== '' && line !== target.address)
    .filter((line) => !/^Is there a repository at|^(sftp|rclone|s3):\S/.test(line))
  // What goes wrong with the server's own files says nothing about the target.
  const aboutTarget = lines.filter((line) => !localFolders.some((path) => line.includes(path)))
  const found = SIGNS.find(([, sign]) => aboutTarget.some((line) => sign.test(line)))
  const reason: Reason = found?.[0] ?? (stalled ? 'stalled' : 'failed')

  const telling = found ? aboutTarget.filter((line) => found[1].test(line)).slice(0, 1) : lines
  const detail = [...new Set([...telling.slice(0, 3), ...telling.slice(-1)])].join('\n')
  const fingerprint = /SHA256:[\w+/]+/.exec(lines.join('\n'))?.[0] ?? '?'
  return failure(reason, target, { detail, fingerprint })
}

export function failure(
  reason: Reason,
  { address, patience }: Named,
  { detail = '', fingerprint = '' } = {},
): CroftError {
  const message = t(`restic.${reason}`, { address, detail, seconds: patience, fingerprint })
  return new CroftError(KINDS[reason] ?? 'Backup', message.trim(), { info: { reason } })
}

export function failedFor(error: unknown, reason: Reason): boolean {
  const { info } = CroftError.from(error)
  return info instanceof Object && 'reason' in info && info.reason === reason
}
