import { z } from 'zod'
import { run } from '../../../core/run.ts'
import { dropsByDefault } from '../../network/firewall/iptables/rules.ts'
import { iptablesPrograms, listFilter } from '../../network/firewall/iptables/tables.ts'
import { ok, problem, type Finding } from './finding.ts'
import { t } from './messages.ts'

const HTTPS_PORTS = [443, 8443]

const Place = z.object({ family: z.string(), table: z.string() })

const Chain = Place.extend({
  name: z.string(),
  hook: z.string().optional(),
  policy: z.string().optional(),
})
type Chain = z.output<typeof Chain>

const Jump = z.object({ target: z.string() }).optional()

const Rule = Place.extend({
  chain: z.string(),
  expr: z.array(
    z.object({ match: z.object({ right: z.unknown() }).optional(), jump: Jump, goto: Jump }),
  ),
})
type Rule = z.output<typeof Rule>

const Ruleset = z.object({
  nftables: z.array(z.object({ chain: Chain.optional(), rule: Rule.optional() })),
})

export async function checkFirewall(): Promise<Finding[]> {
  try {
    const ruleset: unknown = JSON.parse(await run(['nft', '--json', '--terse', 'list', 'ruleset']))
    return judgeFirewall(ruleset, await iptablesListings())
  } catch {
    // Where nft does not work another finding says so, and not all foreign rules can be listed.
    return []
  }
}

/** By program. One that cannot read its table cannot add Croft's rules to it either. */
async function iptablesListings(): Promise<Record<string, string>> {
  const listings: Record<string, string> = {}
  for (const program of await iptablesPrograms(['ipv4'])) {
    const listing = await listFilter(program).catch(() => '')
    if (listing.includes('-P FORWARD')) listings[program] = listing
  }
  return listings
}

/** A packet must pass every table, so another program's drop overrules our accept. */
export function judgeFirewall(ruleset: unknown, iptables: Record<string, string>): Finding[] {
  const findings = [
    ...judgeNftables(ruleset, 'iptables-nft' in iptables),
    ...judgeIptables(iptables),
  ]
  return findings.length > 0 ? findings : [ok('firewall', t('doctor.firewall-ok'))]
}

function judgeNftables(ruleset: unknown, hasIptables: boolean): Finding[] {
  const { nftables } = Ruleset.parse(ruleset)
  const rules = nftables.flatMap(({ rule }) => rule ?? [])
  const isOfIptables = ({ family, table, name, hook }: Chain): boolean =>
    hasIptables && family === 'ip' && table === 'filter' && name === hook?.toUpperCase()
  const dropping = nftables
    .flatMap(({ chain }) => chain ?? [])
    .filter(({ family }) => family === 'ip' || family === 'inet')
    .filter(({ table, policy }) => policy === 'drop' && !table.startsWith('croft-'))
    .filter((chain) => !isOfIptables(chain) && !providesForUs(chain, rules))
  return (['forward', 'input'] as const).flatMap((hook) => {
    const chains = dropping
      .filter((chain) => chain.hook === hook)
      .map(({ family, table, name }) => `${family} ${table} ${name}`)
      .join(', ')
    if (chains === '') return []
    const message = t(`doctor.${hook}-drop`, { chains })
    return problem(`firewall-${hook}`, message, t(`doctor.${hook}-remedy`))
  })
}

/** Croft opens these for its own links. The way from the LAN to the edge is the owner's to open. */
function judgeIptables(iptables: Record<string, string>): Finding[] {
  const listings = Object.values(iptables)
  const guarded = listings.filter((listing) => dropsByDefault(listing, 'INPUT'))
  if (guarded.some((listing) => !listing.split('\n').some(admitsHttps))) {
    return [problem('firewall-ports', t('doctor.ports-shut'), t('doctor.ports-remedy'))]
  }
  const drops = guarded.length > 0 || listings.some((listing) => dropsByDefault(listing, 'FORWARD'))
  return drops ? [ok('firewall', t('doctor.firewall-opened'))] : []
}

/** Whether an iptables rule lets other machines in on one of the usual admin ports, or on all. */
function admitsHttps(rule: string): boolean {
  if (!/^-A (INPUT|ufw-user-input) .*-j ACCEPT$/.test(rule)) return false
  if (/ -i (lo|croft\S+) | -p (?!tcp)|RELATED/.test(rule)) return false
  const ports = / --dports? (\S+)/.exec(rule)?.[1]
  if (ports === undefined) return true
  return ports.split(',').some((span) => {
    const [first = 0, last = first] = span.split(':').map(Number)
    return HTTPS_PORTS.some((port) => port >= first && port <= last)
  })
}

/** Whether the chain, or one that it leads to, has a rule about our links, as the remedy advises. */
function providesForUs({ family, table, name }: Chain, rules: Rule[]): boolean {
  const inTable = rules.filter((rule) => rule.family === family && rule.table === table)
  const reached = new Set([name])
  for (const chain of reached) {
    const statements = inTable.filter((rule) => rule.chain === chain).flatMap(({ expr }) => expr)
    for (const { match, jump, goto } of statements) {
      if (typeof match?.right === 'string' && match.right.startsWith('croft')) return true
      const next = jump ?? goto
      if (next) reached.add(next.target)
    }
  }
  return false
}
