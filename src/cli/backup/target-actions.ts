import type { Command } from 'commander'
import type { Client } from '../../client/client.ts'
import { formatTargetAddress, parseTargetAddress } from '../../core/backup/target-address.ts'
import { CroftError } from '../../core/error.ts'
import { fingerprintOf } from '../../server/backup/targets/host-key.ts'
import type { Location } from '../../server/backup/targets/location.ts'
import { withServer } from '../connect.ts'
import { t as common } from '../messages.ts'
import { readNewPassword, readPassword } from '../read-password.ts'
import { targetOf } from '../target.ts'
import { formatTime } from '../terminal/format.ts'
import { note, printListing } from '../terminal/output.ts'
import { confirm, isInteractive } from '../terminal/prompts.ts'
import { withStatus } from '../terminal/status-line.ts'
import { describeTarget, withCredential, type TargetOptions } from './target-input.ts'
import { t } from './target-messages.ts'

export function add(program: Command, id: string, typed: string, options: TargetOptions) {
  return withServer(program, async (client) => {
    // Nobody should type a password twice only to learn that no server is running.
    await client.call('backup.target.list')
    const parsed = parseTargetAddress(typed)
    const described = await withCredential(
      await describeTarget(parsed, options, contextOf(program)),
    )
    const { existing } = options
    if (isInteractive()) note(t('target.about-password'))
    const password = await (existing ? readPassword(options) : readNewPassword(options))
    const { created, location } = await withStatus(t('target.opening', { id }), () =>
      client.call('backup.target.add', { targetId: id, ...described, password, existing }),
    )
    const address = formatTargetAddress(location)
    note(t(created ? 'target.created' : 'target.opened', { id, address }))
    showHostKey(location)
  })
}

export function update(
  program: Command,
  id: string,
  typed: string | undefined,
  options: TargetOptions,
) {
  return withServer(program, async (client) => {
    const before = await locationOf(client, id)
    if (typed === undefined && Object.keys(options).length === 0) {
      throw new CroftError('InvalidRequest', t('target.no-change'))
    }
    const context = { ...contextOf(program), before }
    const unmoved = { address: before, user: null, credential: null }
    const parsed = typed === undefined ? unmoved : parseTargetAddress(typed)
    const change = await describeTarget(parsed, options, context)
    const password = options.passwordStdin ? await readPassword(options) : undefined
    const { location } = await withStatus(t('target.opening', { id }), () =>
      client.call('backup.target.update', { targetId: id, ...change, password }),
    )
    note(t('target.updated', { id, address: formatTargetAddress(location) }))
    showHostKey(location)
  })
}

export async function list(program: Command, json: boolean | undefined): Promise<void> {
  const targets = await withServer(program, (client) => client.call('backup.target.list'))
  const rows = targets.map((target) => ({
    ...target,
    address: formatTargetAddress(target.location),
  }))
  printListing(rows, {
    json,
    empty: t('target.none'),
    columns: [
      [common('column.name'), ({ id }) => id],
      [t('column.location'), ({ address }) => address],
      [t('column.last-backup'), ({ lastBackups }) => latestOf(Object.values(lastBackups))],
    ],
  })
}

export function remove(program: Command, id: string, yes: boolean | undefined) {
  return withServer(program, async (client) => {
    const address = formatTargetAddress(await locationOf(client, id))
    if (!yes && isInteractive()) await confirm(t('target.confirm', { id }), { byDefault: false })
    await client.call('backup.target.remove', { targetId: id })
    note(t('target.removed', { id, address }))
  })
}

async function locationOf(client: Client, id: string): Promise<Location> {
  const target = (await client.call('backup.target.list')).find((known) => known.id === id)
  if (!target) throw new CroftError('NotFound', t('target.unknown', { id }))
  return target.location
}

function latestOf(times: string[]): string {
  const latest = times.sort().at(-1)
  return latest === undefined ? '-' : formatTime(latest)
}

function contextOf(program: Command) {
  return { isLocal: 'dataDir' in targetOf(program), env: process.env }
}

function showHostKey(location: Location): void {
  if (location.type !== 'sftp') return
  note(t('target.host-key', { fingerprint: fingerprintOf(location.hostKey) }))
}
