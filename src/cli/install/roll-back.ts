import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import type { RollbackInfo } from '../../server/services/state.ts'
import { packageEntry } from '../package-entry.ts'
import { formatTime } from '../terminal/format.ts'
import { note } from '../terminal/output.ts'
import { confirm, isInteractive } from '../terminal/prompts.ts'
import { withStatus } from '../terminal/status-line.ts'
import { warnOfImpact } from './impact.ts'
import { t } from './update-messages.ts'

export async function rollBack(client: Client, id: string, yes: boolean): Promise<void> {
  const { version, takenAt } = await rollbackOf(client, id)
  note(t('rollback.warning', { id, version, time: formatTime(takenAt) }))
  await warnOfImpact(client, { id, version })
  if (!yes) await obtainConsent(t('rollback.confirm', { id }))

  const { setAside, ...result } = await withStatus(t('rollback.working', { id }), () =>
    client.call('package.rollback', { id }),
  )
  note(t('rollback.done', { id, version: result.version }))
  if (!setAside) return
  note(t('rollback.set-aside', { path: setAside.path, time: formatTime(setAside.until) }))
}

export async function discardRollback(client: Client, id: string, yes: boolean): Promise<void> {
  const { version } = await rollbackOf(client, id)
  // The flag names what it deletes, so a script needs no second one.
  if (!yes && isInteractive()) {
    await confirm(t('rollback.confirm-discard', { id, version }), { byDefault: false })
  }
  await client.call('package.discard-rollback', { id })
  note(t('rollback.discarded', { id, version }))
}

async function rollbackOf(client: Client, id: string): Promise<RollbackInfo> {
  const { rollback } = await packageEntry(client, id)
  if (rollback) return rollback
  throw new CroftError('NotFound', t('rollback.none', { id }))
}

/** Data is never replaced on silence. */
async function obtainConsent(question: string): Promise<void> {
  if (!isInteractive()) throw new CroftError('InvalidRequest', t('rollback.needs-yes'))
  await confirm(question, { byDefault: false })
}
