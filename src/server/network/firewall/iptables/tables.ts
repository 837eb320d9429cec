import { isOnPath } from '../../../../core/programs/programs.ts'
import { run } from '../../../../core/run.ts'
import { readIfPresent } from '../../host/proc.ts'

export type Family = 'ipv4' | 'ipv6'

const FAMILIES = {
  ipv4: { program: 'iptables', legacyTables: '/proc/net/ip_tables_names' },
  ipv6: { program: 'ip6tables', legacyTables: '/proc/net/ip6_tables_names' },
}

/** Seconds to wait for the lock that the legacy programs share. */
const WAIT = ['--wait', '5']

/** The programs whose filter table may hold rules. A packet must pass that of each. */
export async function iptablesPrograms(families: readonly Family[]): Promise<string[]> {
  const found: string[] = []
  for (const { program, legacyTables } of families.map((family) => FAMILIES[family])) {
    // Merely to list a legacy table would load it into the kernel.
    const hasLegacy = /^filter$/m.test((await readIfPresent(legacyTables)) ?? '')
    for (const candidate of [`${program}-nft`, ...(hasLegacy ? [`${program}-legacy`] : [])]) {
      if (await isOnPath(candidate)) found.push(candidate)
    }
  }
  return found
}

export function listFilter(program: string): Promise<string> {
  return run([program, ...WAIT, '--list-rules'], { kind: 'Network' })
}

/** In one transaction. */
export async function changeFilter(program: string, commands: string[]): Promise<void> {
  const input = ['*filter', ...commands, 'COMMIT', ''].join('\n')
  await run([`${program}-restore`, ...WAIT, '--noflush'], { kind: 'Network', input })
}
