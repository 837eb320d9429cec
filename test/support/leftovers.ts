import { existsSync, globSync, readFileSync, readlinkSync } from 'node:fs'
import { rm, rmdir } from 'node:fs/promises'
import { run } from '../../src/core/run.ts'
import type { Paths } from '../../src/server/paths.ts'
import type { Namespace } from './namespace.ts'
import { findProcesses, killAll, until } from './process.ts'

const lines = (text: string) => text.split('\n').filter(Boolean)

/** Whatever the server at `paths` has put on its host and not yet removed, one line each. */
export async function leftovers(namespace: Namespace, paths: Paths): Promise<string[]> {
  const isOurs = (line: string) => line.includes(paths.data) || line.includes(paths.run)
  const links = lines(await namespace.run(['ip', '-oneline', 'link']))
  const found = {
    mount: lines(readFileSync(`/proc/${namespace.pid}/mounts`, 'utf8')).filter(isOurs),
    loop: lines(await namespace.run(['losetup', '--list', '--output=NAME,BACK-FILE'])).filter(
      isOurs,
    ),
    link: links.filter((line) => !/^\d+: (lo|eth\d+|\w+@NONE)[:@]/.test(line)),
    rules: lines(await namespace.run(['nft', 'list', 'tables'])).filter((t) => t.includes('croft')),
    routing: await policyRouting(namespace),
    socket: wireguardSockets(paths),
    cgroup: await cgroups(paths),
    process: [...namespace.processes(), ...sandboxProcesses(paths)].flatMap(describeProcess),
    folder: existsSync(paths.run) ? [paths.run] : [],
  }
  return Object.entries(found).flatMap(([kind, items]) => items.map((item) => `${kind} ${item}`))
}

/** Ends the namespace, which takes mounts, links and rules with it, and removes the rest. */
export async function removeLeftovers(namespace: Namespace, paths: Paths): Promise<void> {
  await killAll(() => [...namespace.processes(), ...sandboxProcesses(paths)])
  await namespace[Symbol.asyncDispose]()
  await until('cgroups to empty', async () => {
    const folders = await cgroups(paths)
    for (const folder of folders) await rmdir(folder).catch(() => undefined)
    return folders.length === 0
  })
  for (const socket of wireguardSockets(paths)) await rm(socket, { force: true })
  await rm(paths.run, { recursive: true, force: true })
}

/** The rules and routes of tables that a machine does not begin with. */
async function policyRouting(namespace: Namespace): Promise<string[]> {
  const script = 'ip -4 rule; ip -6 rule; ip route show table all'
  const listing = await namespace.run(['sh', '-ec', script])
  return lines(listing).filter((line) => /(lookup|table) \d/.test(line))
}

/** wireguard-go keeps these outside any namespace. */
function wireguardSockets({ instance }: Paths): string[] {
  return globSync(`/var/run/wireguard/*${instance}*.sock`)
}

/** Deepest first. */
async function cgroups({ instance }: Paths): Promise<string[]> {
  const search = ['-ignore_readdir_race', '-depth', '-type', 'd', '-path', `*croft*${instance}*`]
  // Other tests' cgroups come and go during the search, which find may count as a failure.
  const found = await run(['sh', '-c', 'find "$@" || true', 'sh', '/sys/fs/cgroup', ...search])
  return lines(found)
}

export function sandboxProcesses({ instance }: Paths): number[] {
  const cgroup = new RegExp(`croft.*${instance}`)
  return findProcesses(
    (folder) =>
      cgroup.test(readFileSync(`${folder}/cgroup`, 'utf8')) &&
      // A zombie has no namespaces, and is not ours to reap.
      readlinkSync(`${folder}/ns/net`) !== '',
  )
}

function describeProcess(pid: number): string[] {
  try {
    return [`${pid} ${readFileSync(`/proc/${pid}/cmdline`, 'utf8').replaceAll('\0', ' ')}`]
  } catch {
    return []
  }
}
