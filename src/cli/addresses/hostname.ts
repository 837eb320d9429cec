import type { Command } from 'commander'
import { withServer } from '../connect.ts'
import { note, print } from '../terminal/output.ts'
import { t } from './messages.ts'
import { rowsOf } from './switches.ts'

/** Prints the server's name on the LAN, after setting it unless `wanted` is undefined. */
export async function hostname(program: Command, wanted: string | null | undefined): Promise<void> {
  const rows = await withServer(program, async (client) => {
    if (wanted !== undefined) await client.call('server.set-hostname', { hostname: wanted })
    return rowsOf(client, null)
  })
  const name = rows.find(({ kind }) => kind === 'mdns')?.address.hostname
  if (name === undefined) note(t('addresses.no-lan-name'))
  else print(name)
}
