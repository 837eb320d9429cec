import { createReadStream } from 'node:fs'
import type { Command } from 'commander'
import { CroftError } from '../../core/error.ts'
import { withServer } from '../connect.ts'
import { readText } from '../input.ts'
import { note, printListing } from '../terminal/output.ts'
import { StatusLine } from '../terminal/status-line.ts'
import { t } from './messages.ts'

const MAX_CA_FILE = 64 * 1024

export interface ProviderOptions {
  contact?: string[]
  providerCa?: string
}

export async function listProviders(program: Command, json?: boolean): Promise<void> {
  const rows = await withServer(program, (client) => client.call('net.acme.list'))
  printListing(rows, {
    json,
    empty: t('acme.none'),
    columns: [
      [t('acme.provider'), ({ provider }) => provider],
      [t('acme.contact'), ({ contact }) => contact.join(', ').replaceAll('mailto:', '') || '–'],
      [t('acme.domains'), ({ domains }) => domains.join(', ') || '–'],
    ],
  })
}

export async function addProvider(
  program: Command,
  provider: string,
  { contact = [], providerCa }: ProviderOptions,
): Promise<void> {
  const caCertificate = providerCa === undefined ? null : await readCa(providerCa)
  const url = await withServer(program, (client) =>
    client.call('net.acme.init', { provider, contact, caCertificate }),
  )
  note(t('acme.added', { url }))
}

export async function removeProvider(program: Command, provider: string): Promise<void> {
  await withServer(program, (client) => client.call('net.acme.remove', { provider }))
  note(t('acme.removed', { provider }))
}

export async function orderCertificate(program: Command, fqdn: string): Promise<void> {
  await withServer(program, async (client) => {
    using _status = new StatusLine(t('acme.ordering', { fqdn }))
    await client.call('net.acme.order', { fqdn })
  })
  note(t('acme.issued', { fqdn }))
}

async function readCa(file: string): Promise<string> {
  try {
    return await readText(createReadStream(file), MAX_CA_FILE)
  } catch (cause) {
    const reason = CroftError.from(cause).message
    throw new CroftError('Pem', t('acme.unreadable-ca', { file, reason }), { cause })
  }
}
