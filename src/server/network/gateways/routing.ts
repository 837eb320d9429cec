import { existsSync } from 'node:fs'
import { z } from 'zod'
import { run } from '../../../core/run.ts'
import { readIfPresent } from '../host/proc.ts'
import { isOurMark } from './numbers.ts'
import type { GatewayPlan } from './plan.ts'
import { routingCommands, routingTables, type Family, type Rule } from './tables.ts'

const STRICT = 1

const Listing = z.array(
  z.object({ priority: z.number(), src: z.string().default('all'), table: z.string().optional() }),
)

/** Makes this server's routing rules and tables match the plan. The main table is not touched. */
export async function applyRouting(plan: GatewayPlan, interfaces: string[]): Promise<void> {
  const strict = await checksStrictly(interfaces)
  const families: Family[] = existsSync('/proc/sys/net/ipv6') ? [4, 6] : [4]
  for (const family of families) {
    const tables = routingTables(plan, family, strict)
    await batch(family, routingCommands(await ourRules(plan.instance, family), tables))
    // Where a link is down or has no IPv6, the fence is the right answer.
    const paths = tables.paths.map((route) => `route replace ${route}`)
    await batch(family, paths).catch(() => undefined)
  }
}

async function ourRules(instance: string, family: Family): Promise<Rule[]> {
  const listing = await run(['ip', `-${family}`, '-json', 'rule', 'show'], { kind: 'Network' })
  return Listing.parse(JSON.parse(listing))
    .map(({ priority, src, table }) => ({ priority, from: src, table: Number(table) }))
    .filter(({ table }) => isOurMark(instance, table))
}

async function batch(family: Family, commands: string[]): Promise<void> {
  if (commands.length === 0) return
  const input = `${commands.join('\n')}\n`
  await run(['ip', `-${family}`, '-force', '-batch', '-'], { kind: 'Network', input })
}

/** For each interface, the kernel goes by the higher of its own setting and that of `all`. */
async function checksStrictly(interfaces: string[]): Promise<boolean> {
  const modeOf = async (name: string): Promise<number> =>
    Number(await readIfPresent(`/proc/sys/net/ipv4/conf/${name}/rp_filter`))
  const least = await modeOf('all')
  const modes = await Promise.all(interfaces.map(modeOf))
  return modes.some((mode) => Math.max(mode, least) === STRICT)
}
