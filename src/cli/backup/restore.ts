import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import { choosePoints, type Choice } from '../../server/backup/choose-points.ts'
import { withTarget } from '../connect.ts'
import { invocation } from '../invocation.ts'
import type { Target } from '../target.ts'
import { note } from '../terminal/output.ts'
import { confirm, isInteractive } from '../terminal/prompts.ts'
import { withStatus } from '../terminal/status-line.ts'
import { followJob } from './follow-job.ts'
import { t as points } from './point-messages.ts'
import { t } from './restore-messages.ts'

export interface RestoreOptions {
  point?: string
  server?: string
  settings?: boolean
  trustNewKey?: boolean
  yes?: boolean
}

export function restore(
  server: Target,
  targetId: string,
  ids: string[],
  { point, server: serverId, trustNewKey, yes, ...options }: RestoreOptions,
): Promise<void> {
  const choice = { targetId, serverId, pointId: point, ids: ids.length > 0 ? ids : undefined }
  return withTarget(server, async (client) => {
    const installed = (await client.call('package.list')).map(({ id }) => id)
    const { replaced, meansSettings } = await foresee(client, choice, installed)
    // Not left to the server, so that what is said here is what happens.
    const settings = options.settings ?? meansSettings

    if (replaced.length > 0) {
      note(t('restore.replaces', { ids: replaced.join(', '), croft: invocation(server) }))
    }
    if (settings) note(t('restore.settings'))
    if (settings && 'host' in server) note(t('restore.new-ca'))
    if (!yes) await obtainConsent(replaced.length > 0 || (settings && installed.length > 0))

    const request = { ...choice, settings, trustNewKey }
    await followJob(client, await client.call('package.backup.restore', request))
    if (settings) note(t('restore.settings-done'))
  })
}

/** The installed services that a choice restores over, and whether it implies the settings. */
async function foresee(
  client: Client,
  choice: Choice,
  installed: string[],
): Promise<{ replaced: string[]; meansSettings: boolean }> {
  const { targetId, ids, pointId } = choice
  if (ids) return { replaced: installed.filter((id) => ids.includes(id)), meansSettings: false }
  if (pointId === undefined && installed.length === 0) return { replaced: [], meansSettings: true }

  const all = await withStatus(points('list.working'), () =>
    client.call('backup.list', { targetId }),
  )
  const ownId = await client.call('db.dump', { pointer: '/public/serverInfo/id' })
  const chosen = choosePoints(all, choice, ownId.value as string)
  const services = chosen.flatMap(({ service }) => service?.id ?? [])
  return {
    replaced: installed.filter((id) => services.includes(id)),
    meansSettings: pointId !== undefined && services.length === 0,
  }
}

/** What is in use is never replaced on silence. */
async function obtainConsent(replacesAny: boolean): Promise<void> {
  if (isInteractive()) await confirm(t('restore.confirm'), { byDefault: !replacesAny })
  else if (replacesAny) throw new CroftError('InvalidRequest', t('restore.needs-yes'))
}
