import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import { dependenciesFirst } from '../../server/services/order.ts'
import type { PackageEntry } from '../../server/services/state.ts'
import { withTarget } from '../connect.ts'
import { packageEntry } from '../package-entry.ts'
import type { Target } from '../target.ts'
import { note } from '../terminal/output.ts'
import { confirm, isInteractive } from '../terminal/prompts.ts'
import { follow, isUpToDate } from './by-id.ts'
import { choicesOf, type ChoiceOptions } from './choices.ts'
import { announce, askFirst, type Change } from './conversation.ts'
import { warnOfImpact } from './impact.ts'
import { t } from './update-messages.ts'

/** Updates one service to the catalog's version. Unlike `install`, it never adds or downgrades one. */
export function updateOne(target: Target, id: string, options: ChoiceOptions): Promise<void> {
  return withTarget(target, async (client) => {
    await packageEntry(client, id)
    const { title, version } = await client.call('catalog.get', { id })
    const previous = await client.call('package.installed-version', { id })
    const change = { id, title, version, previous }
    if (isUpToDate(change)) return note(t('update.current', { id, version: previous ?? version }))
    await askFirst(client, change, options)
    await apply(client, target, change, options)
  })
}

/** Updates all that the catalog has a newer version of. One that fails does not stop the rest. */
export async function updateAll(target: Target, options: ChoiceOptions): Promise<void> {
  if (options.trustNewKey) throw new CroftError('InvalidRequest', t('update.key-needs-id'))
  await withTarget(target, async (client) => {
    const changes = await findUpdates(client)
    if (changes.length === 0) return note(t('update.all-current'))

    let breaks = false
    for (const { id, version, previous } of changes) {
      note(`${id}: ${previous ?? ''} → ${version}`)
      if (await warnOfImpact(client, { id, version })) breaks = true
    }
    if (!options.yes && isInteractive()) await confirm(t('update.confirm'), { byDefault: !breaks })

    const failed: string[] = []
    for (const change of changes) {
      await apply(client, target, change, options).catch((error: unknown) => {
        const { kind, message } = CroftError.from(error)
        if (kind === 'Cancelled') throw error
        note(message)
        failed.push(change.id)
      })
    }
    if (failed.length === 0) return
    throw new CroftError('UpdateFailed', t('update.some-failed', { ids: failed.join(', ') }))
  })
}

/** Dependencies come first, since a dependent's new version may need theirs. */
async function findUpdates(client: Client): Promise<Change[]> {
  const [offers, { value }] = await Promise.all([
    client.call('catalog.list'),
    client.call('db.dump', { pointer: '/public/packageData' }),
  ])
  const entries = value as Record<string, PackageEntry>
  return dependenciesFirst(entries).flatMap((id) => {
    const offer = offers.find((one) => one.id === id)
    const stateInfo = entries[id]?.stateInfo
    if (!offer || stateInfo?.state !== 'installed') return []
    const { title, version } = offer
    const change = { id, title, version, previous: stateInfo.manifest.version }
    return isUpToDate(change) ? [] : [change]
  })
}

async function apply(
  client: Client,
  target: Target,
  change: Change,
  options: ChoiceOptions,
): Promise<void> {
  const { id, version } = change
  const result = await follow(client, { id, version, ...choicesOf(options) })
  if (result.changed) await announce(client, target, change)
  else note(t('update.current', { id, version: result.version }))
}
