import type { Command } from 'commander'
import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import { own } from '../../core/own.ts'
import type { GatewayType, WireguardGateway } from '../../server/network/state.ts'
import { withServer } from '../connect.ts'
import { t as common } from '../messages.ts'
import { poll } from '../poll.ts'
import { note, print, printListing } from '../terminal/output.ts'
import { confirm, isInteractive } from '../terminal/prompts.ts'
import { withStatus } from '../terminal/status-line.ts'
import { readWireguardFile } from './file.ts'
import { t } from './messages.ts'
import { gatewayIdOf, gatewayRows, networkOf, type GatewayRow } from './rows.ts'

/** Seconds. The server calls a gateway down well before. */
const PATIENCE = 90

export interface AddOptions {
  type?: GatewayType
  default?: boolean
}

export interface UseOptions {
  machine?: boolean
}

export async function list(program: Command, json: boolean | undefined): Promise<void> {
  const rows = await withServer(program, gatewayRows)
  printListing(rows, {
    json,
    empty: t('gateway.none'),
    columns: [
      [common('column.id'), ({ id }) => id],
      [common('column.name'), ({ name }) => name ?? ''],
      [common('column.kind'), ({ type }) => type],
      [common('column.status'), ({ status }) => t(`gateway.status-${status}`)],
      [t('column.addresses'), ({ addresses }) => addresses.join(' ')],
      [t('column.wan-ip'), ({ wanIp }) => wanIp ?? ''],
      [t('column.way-out'), usersOf],
    ],
  })
  if (json) return
  for (const { id, name, problem } of rows) if (problem) note(`${name ?? id}: ${problem}`)
}

function usersOf(row: GatewayRow): string {
  const byDefault = row.default ? t(row.machine ? 'gateway.for-machine' : 'gateway.for-all') : []
  return [byDefault, row.services].flat().join(', ')
}

export async function add(
  program: Command,
  name: string,
  file: string | undefined,
  options: AddOptions,
): Promise<void> {
  const config = await readWireguardFile(file)
  await withServer(program, async (client) => {
    const request = { name, config, type: options.type, setAsDefaultOutbound: options.default }
    const { id, ignored } = await client.call('net.tunnel.add', request)
    print(id)
    await report(client, id, name, ignored)
  })
}

export async function update(program: Command, which: string, file?: string): Promise<void> {
  const config = await readWireguardFile(file)
  await withGateway(program, which, async (client, id) => {
    const { ignored } = await client.call('net.tunnel.update', { id, config })
    await report(client, id, which, ignored)
  })
}

/** A gateway that does not answer stays imported, and fails the command. */
async function report(client: Client, id: string, name: string, ignored: string[]): Promise<void> {
  if (ignored.length > 0) note(t('gateway.ignored', { settings: ignored.join(', ') }))
  const read = async (): Promise<WireguardGateway | undefined> =>
    own((await networkOf(client)).wireguard, id)
  await withStatus(t('gateway.connecting', { name }), () =>
    poll(async () => (await read())?.status !== 'connecting', PATIENCE),
  )
  const gateway = await read()
  if (!gateway) throw new CroftError('NotFound', t('gateway.unknown', { which: name }))
  if (gateway.problem) {
    throw new CroftError('Network', t('gateway.saved-but-down', { name, cause: gateway.problem }))
  }
  note(t(`gateway.up-${gateway.type}`, { name }))
}

export function remove(program: Command, which: string, yes: boolean | undefined): Promise<void> {
  return withGateway(program, which, async (client, id) => {
    if (!own((await networkOf(client)).wireguard, id)) {
      await client.call('net.gateway.forget', { gateway: id })
      return
    }
    if (!yes && isInteractive())
      await confirm(t('gateway.confirm', { which }), { byDefault: false })
    await client.call('net.tunnel.remove', { id })
  })
}

export function rename(program: Command, which: string, name: string): Promise<void> {
  return withGateway(program, which, (client, id) =>
    client.call('net.gateway.set-name', { id, name: name === '' ? null : name }),
  )
}

export function setWanIp(program: Command, which: string, address: string): Promise<void> {
  return withGateway(program, which, (client, id) =>
    client.call('net.gateway.set-wan-ip', { id, wanIp: address === 'auto' ? null : address }),
  )
}

export async function use(
  program: Command,
  which: string | null,
  id: string | undefined,
  { machine }: UseOptions,
): Promise<void> {
  if (id !== undefined && machine !== undefined) {
    throw new CroftError('InvalidRequest', t('gateway.machine-or-service'))
  }
  await withServer(program, async (client) => {
    const gateway = which === null ? null : await gatewayIdOf(client, which)
    if (id === undefined)
      await client.call('net.gateway.set-default-outbound', { gateway, machine })
    else await client.call('package.set-outbound-gateway', { package: id, gateway })
  })
}

async function withGateway(
  program: Command,
  which: string,
  work: (client: Client, id: string) => Promise<unknown>,
): Promise<void> {
  await withServer(program, async (client) => work(client, await gatewayIdOf(client, which)))
}
