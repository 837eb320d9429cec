import type { Command } from 'commander'
import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import type { IsolationView, Peer } from '../../server/network/isolation/peers.ts'
import { withServer } from '../connect.ts'
import { t as help } from '../help-messages.ts'
import { t } from '../isolation-messages.ts'
import { formatTable, print, printJson } from '../terminal/output.ts'

const NETWORKS = ['lan', 'internet']

interface Options {
  allow?: string[]
  deny?: string[]
  cut?: string[]
  restore?: string[]
  json?: boolean
}

export function register(program: Command): void {
  program
    .command('isolation <id>')
    .description(t('help.isolation'))
    .option('--allow <ids>', t('help.isolation-allow'), collect)
    .option('--deny <ids>', t('help.isolation-deny'), collect)
    .option('--cut <networks>', t('help.isolation-cut'), collect)
    .option('--restore <networks>', t('help.isolation-restore'), collect)
    .option('--json', help('help.json'))
    .action(async (id: string, options: Options) => {
      checkOptions(options)
      const view = await withServer(program, async (client) => {
        await change(client, id, options)
        return client.call('package.isolation', { id })
      })
      if (options.json) printJson(view)
      else print(describe(view))
    })
}

/** An option may be repeated, and may hold a list with commas. */
function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, ...value.split(',').map((item) => item.trim())]
}

function checkOptions({ allow = [], deny = [], cut = [], restore = [] }: Options): void {
  const unknown = [...cut, ...restore].find((name) => !NETWORKS.includes(name))
  if (unknown !== undefined) {
    throw new CroftError('InvalidRequest', t('isolation.unknown-network', { name: `"${unknown}"` }))
  }
  const name = allow.find((id) => deny.includes(id)) ?? cut.find((one) => restore.includes(one))
  if (name !== undefined) {
    throw new CroftError('InvalidRequest', t('isolation.contradiction', { name }))
  }
}

async function change(client: Client, id: string, options: Options): Promise<void> {
  const { allow = [], deny = [], cut = [], restore = [] } = options
  // So that a misspelt id changes nothing.
  for (const other of [...allow, ...deny]) await client.call('package.isolation', { id: other })
  for (const to of [...deny, ...allow]) {
    await client.call('package.set-access', { from: id, to, allowed: allow.includes(to) })
  }
  const named = [...cut, ...restore]
  if (named.length === 0) return
  const wanted = (network: string): boolean | undefined =>
    named.includes(network) ? restore.includes(network) : undefined
  await client.call('package.set-isolation', {
    id,
    lan: wanted('lan'),
    internet: wanted('internet'),
  })
}

function describe({ lan, internet, publishedPorts, reaches, reachedBy }: IsolationView): string {
  const state = (isOpen: boolean): string => t(isOpen ? 'isolation.open' : 'isolation.cut-off')
  const list = (peers: Peer[]): string =>
    peers.map(({ id, why }) => t(`isolation.why-${why}`, { id })).join(', ') ||
    t('isolation.nobody')
  return formatTable([
    [t('isolation.lan'), state(lan)],
    [t('isolation.internet'), state(internet)],
    [t('isolation.published'), t(`isolation.published-${publishedPorts ? 'all' : 'peers'}`)],
    [t('isolation.reaches'), list(reaches)],
    [t('isolation.reached-by'), list(reachedBy)],
  ])
}
