import type { Command } from 'commander'
import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import type { SwitchRow } from '../../server/network/address-rows.ts'
import { withServer } from '../connect.ts'
import { t as common } from '../messages.ts'
import { t as services } from '../service-messages.ts'
import { printListing } from '../terminal/output.ts'
import { matching } from './matching.ts'
import { t } from './messages.ts'
import type { Subject } from './subject.ts'

export async function listAddresses(
  program: Command,
  id: string | null,
  json?: boolean,
): Promise<void> {
  printRows(await withServer(program, (client) => rowsOf(client, id)), id, json)
}

export async function switchAddresses(
  program: Command,
  { id, text }: Subject,
  enabled: boolean,
): Promise<void> {
  const rows = await withServer(program, async (client) => {
    const all = await rowsOf(client, id)
    const meant = matching(all, text)
    if (meant.length === 0) {
      const known = [...new Set(all.map(({ url }) => `\n  ${url}`))].join('') || ' –'
      throw new CroftError('NotFound', t('addresses.unknown', { address: text, known }))
    }
    for (const { host, internalPort, range, address } of meant) {
      const method = range ? 'set-range-address-enabled' : 'set-address-enabled'
      const params = { internalPort, address, enabled }
      if (id === null) await client.call(`server.host.binding.${method}`, params)
      else await client.call(`package.host.binding.${method}`, { package: id, host, ...params })
    }
    return matching(await rowsOf(client, id), text)
  })
  printRows(rows, id)
}

export function rowsOf(client: Client, id: string | null): Promise<SwitchRow[]> {
  return client.call('net.address.list', { package: id })
}

export function printRows(rows: SwitchRow[], id: string | null, json?: boolean): void {
  printListing(rows, {
    json,
    empty: services('service.no-addresses', { id: id ?? 'Croft' }),
    columns: [
      [common('column.interface'), (row) => row.interface],
      [common('column.kind'), ({ kind }) => kind],
      [t('addresses.access'), (row) => t(row.public ? 'addresses.public' : 'addresses.private')],
      [common('column.status'), ({ on }) => t(on ? 'addresses.on' : 'addresses.off')],
      [common('column.url'), ({ url }) => url],
    ],
  })
}
