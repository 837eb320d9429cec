import type { ErrorKind } from '../../../core/error-codes.ts'
import { CroftError } from '../../../core/error.ts'
import { readPage } from '../../logs/page.ts'
import type { Notifications } from '../../system/notifications.ts'
import type { Parts } from '../parts.ts'
import { entryOf, installIntentOf, manifestOf, newestManifestOf } from '../state.ts'
import type { InstallIntent, Operation } from '../state.ts'
import { OutOfTime } from './examiner.ts'
import { t } from './messages.ts'

const QUOTED_LOG_LINES = 40

const KINDS: Record<Operation, ErrorKind> = {
  install: 'InstallFailed',
  update: 'UpdateFailed',
  restore: 'Restore',
  rollback: 'UpdateFailed',
}

interface Failure {
  error: CroftError
  notification: Parameters<Notifications['notify']>[0]
}

/** What to tell the caller and the owner once the replacement that is under way has been undone. */
export async function describeFailure(
  { store, logs }: Parts,
  id: string,
  cause: CroftError,
): Promise<Failure> {
  const intent = installIntentOf(store.state, id)
  const { operation } = intent
  const { version } = newestManifestOf(entryOf(store.state, id))
  const stays = intent.volumes === 'unprotected'
  const mayBeSlow = cause instanceof OutOfTime && operation === 'update' && !stays
  const advice = mayBeSlow ? `\n${t('trial.more-time')}` : ''
  const facts = { id, cause: cause.message + advice }
  const message = stays ? t('failed.stays', { ...facts, version }) : describeReturn(intent, facts)
  const title = t(stays ? 'failed.stays-title' : `failed.${operation}-title`, { id })
  // A cancellation promises that all is as it was.
  const isAsItWas = !stays && intent.volumes !== 'exposed'
  const kind = cause.kind === 'Cancelled' && isAsItWas ? 'Cancelled' : KINDS[operation]
  const data = await quoteLog(logs.directoryFor(id))
  return {
    error: new CroftError(kind, message, { cause, info: cause.info }),
    notification: { packageId: id, level: 'error', title, message, data },
  }
}

export function describeUnfinished(
  id: string,
  cause: CroftError,
  obstacle: CroftError,
): CroftError {
  const message = t('failed.unfinished', { id, cause: cause.message, obstacle: obstacle.message })
  return new CroftError('UpdateFailed', message, { cause: obstacle })
}

function describeReturn(
  { operation, previous, volumes }: InstallIntent,
  facts: { id: string; cause: string },
): string {
  if (previous && operation !== 'install') {
    const outcome = volumes === 'exposed' ? 'exposed' : operation
    return t(`failed.${outcome}`, { ...facts, version: manifestOf(previous).version })
  }
  return t(operation === 'restore' ? 'failed.restore-new' : 'failed.install', facts)
}

/** The end of the log, which a failed install takes with it. Indented, Markdown keeps it as text. */
async function quoteLog(directory: string): Promise<string | null> {
  const page = await readPage(directory, { limit: QUOTED_LOG_LINES }).catch(() => null)
  const lines = page?.entries.flatMap(({ message }) => message.split(/[\r\n]/)) ?? []
  return lines.length === 0 ? null : lines.map((line) => `    ${line}`).join('\n')
}
