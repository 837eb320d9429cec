import type { Command } from 'commander'
import type { Client } from '../../client/client.ts'
import { readDomain } from '../../core/domain-name.ts'
import { CroftError } from '../../core/error.ts'
import { ADMIN_HOST } from '../../package/abi/network.ts'
import { withServer } from '../connect.ts'
import { gatewayIdOf } from '../gateway/rows.ts'
import { t as common } from '../messages.ts'
import { note, printListing } from '../terminal/output.ts'
import { t } from './messages.ts'
import type { Subject } from './subject.ts'
import { printRows, rowsOf } from './switches.ts'

export interface AddOptions {
  private?: boolean
  gateway?: string
  acme?: string
  interface?: string
  only?: boolean
}

export interface RemoveOptions {
  private?: boolean
  public?: boolean
}

interface DomainRow {
  domain: string
  /** Null is the server. */
  package: string | null
  host: string
  access: 'public' | 'private'
  gateways: string[]
  acme: string | null
}

export async function listDomains(program: Command, id?: string, json?: boolean): Promise<void> {
  const rows = await withServer(program, async (client) => {
    const ids = id ? [id] : [null, ...(await client.call('package.list')).map((one) => one.id)]
    return (await Promise.all(ids.map((one) => domainsOf(client, one)))).flat()
  })
  printListing(rows, {
    json,
    empty: t('domains.none'),
    columns: [
      [t('domains.domain'), ({ domain }) => domain],
      [common('column.service'), (row) => row.package ?? 'Croft'],
      [t('addresses.access'), ({ access }) => t(`addresses.${access}`)],
      [t('domains.gateway'), ({ gateways }) => gateways.join(', ')],
      ['ACME', ({ acme }) => acme ?? '–'],
    ],
  })
}

export async function addDomain(
  program: Command,
  { id, text }: Subject,
  options: AddOptions,
): Promise<void> {
  const fqdn = domainIn(text)
  if (options.private && (options.acme !== undefined || options.only)) {
    throw new CroftError('InvalidRequest', t('domains.public-only'))
  }
  const rows = await withServer(program, async (client) => {
    const { host, internalPort } = await chooseHost(client, id, options)
    const gateway = options.gateway && (await gatewayIdOf(client, options.gateway))
    const params = { fqdn, gateway }
    const access = options.private ? 'private' : 'public'
    const acme = options.acme === 'none' ? null : options.acme
    const all = options.private ? params : { ...params, acme, internalPort }
    if (id === null) await client.call(`server.host.address.domain.${access}.add`, all)
    else
      await client.call(`package.host.address.domain.${access}.add`, { package: id, host, ...all })
    return rowsOf(client, id)
  })
  printRows(
    rows.filter(({ address }) => address.hostname === fqdn),
    id,
  )
  note(options.private ? t('domains.next-private', { fqdn }) : t('domains.next-public', { fqdn }))
}

export async function removeDomain(
  program: Command,
  { id, text }: Subject,
  options: RemoveOptions,
): Promise<void> {
  const fqdn = domainIn(text)
  const isBoth = !options.private && !options.public
  await withServer(program, async (client) => {
    const meant = (await domainsOf(client, id)).filter(
      ({ domain, access }) => domain === fqdn && (isBoth || options[access]),
    )
    if (meant.length === 0) {
      throw new CroftError('NotFound', t('domains.unknown', { id: id ?? 'Croft', fqdn }))
    }
    for (const { host, access } of meant) {
      if (id === null) await client.call(`server.host.address.domain.${access}.remove`, { fqdn })
      else
        await client.call(`package.host.address.domain.${access}.remove`, {
          package: id,
          host,
          fqdn,
        })
    }
  })
  note(t('domains.removed', { fqdn }))
}

function domainIn(text: string): string {
  const read = readDomain(text)
  if ('problem' in read) throw new CroftError('InvalidRequest', read.problem)
  return read.domain
}

/** People know a service's interfaces, and a domain belongs to the host that one is on. */
async function chooseHost(
  client: Client,
  id: string | null,
  options: AddOptions,
): Promise<{ host: string; internalPort: number | undefined }> {
  const all = await rowsOf(client, id)
  const rows = all.filter((row) => [undefined, row.interface].includes(options.interface))
  const [first] = rows
  const isSame = ({ host, internalPort }: (typeof rows)[number]): boolean =>
    host === first?.host && (!options.only || internalPort === first.internalPort)
  if (first && rows.every(isSame)) {
    return { host: first.host, internalPort: options.only ? first.internalPort : undefined }
  }
  const known = [...new Set(all.map((row) => row.interface))].join(', ') || '–'
  throw new CroftError('InvalidRequest', t('domains.choose-interface', { known }))
}

async function domainsOf(client: Client, id: string | null): Promise<DomainRow[]> {
  const hosts = id === null ? [ADMIN_HOST] : await client.call('package.host.list', { package: id })
  const rows: DomainRow[] = []
  for (const host of hosts) {
    const domains = await (id === null
      ? client.call('server.host.address.list')
      : client.call('package.host.address.list', { package: id, host }))
    for (const { address: domain, public: open, private: gateways } of domains) {
      const row = { domain, package: id, host }
      if (open) rows.push({ ...row, access: 'public', gateways: [open.gateway], acme: open.acme })
      if (gateways) rows.push({ ...row, access: 'private', gateways, acme: null })
    }
  }
  return rows
}
