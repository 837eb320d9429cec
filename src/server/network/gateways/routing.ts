import { existsSync } from 'node:fs'
import { z } from 'zod'
import { run } from '../../../core/run.ts'
import { checkWayBack } from '../host/links.ts'
import { isOurMark } from './numbers.ts'
import type { GatewayPlan } from './plan.ts'
import { routingCommands, routingTables, type Family, type Tables } from './tables.ts'

/** A table that has a name is none of ours. */
const TableNumber = z.string().optional().transform(Number)
const Selector = z.string().default('all')

const Listings = z.tuple([
  z.array(z.object({ priority: z.number(), src: Selector, dst: Selector, table: TableNumber })),
  z.array(
    z.object({
      type: z.string().optional(),
      dst: z.string(),
      gateway: z.string().optional(),
      dev: z.string().optional(),
      table: TableNumber,
    }),
  ),
])

/** Makes this server's routing rules and tables match the plan. The main table is not touched. */
export async function applyRouting(plan: GatewayPlan): Promise<void> {
  // The link may be an earlier release's, or the machine may have given it settings of its own.
  for (const { link } of plan.detours) await checkWayBack(link)
  const families: Family[] = existsSync('/proc/sys/net/ipv6') ? [4, 6] : [4]
  for (const family of families) {
    const present = await ourTables(plan.instance, family)
    const { rulesAndFences, paths } = routingCommands(present, routingTables(plan, family))
    await batch(family, rulesAndFences)
    // Where a link is down or has no IPv6, the fence is the right answer.
    await batch(family, paths).catch(() => undefined)
  }
}

async function ourTables(instance: string, family: Family): Promise<Tables> {
  const input = 'rule show\nroute show table all\n'
  const output = await run(['ip', `-${family}`, '-json', '-batch', '-'], { kind: 'Network', input })
  const lines = output.trim().split('\n')
  const [rules, routes] = Listings.parse(lines.map((line): unknown => JSON.parse(line)))
  const isOurs = ({ table }: { table: number }): boolean => isOurMark(instance, table)
  return {
    rules: rules.filter(isOurs).map(({ src, dst, ...rule }) => ({ ...rule, from: src, to: dst })),
    routes: routes.filter(isOurs),
  }
}

async function batch(family: Family, commands: string[]): Promise<void> {
  if (commands.length === 0) return
  const input = `${commands.join('\n')}\n`
  await run(['ip', `-${family}`, '-force', '-batch', '-'], { kind: 'Network', input })
}
