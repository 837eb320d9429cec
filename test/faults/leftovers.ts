import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { INSIDE } from '../../src/sandbox/layout.ts'
import { dataIn } from './condition.ts'
import { ID, TRESPASS } from './notes.ts'
import type { Rig } from './rig.ts'

/** What is in the state, in the data directory or on the host, and that nothing has a use for. */
export async function leftovers(rig: Rig): Promise<string[]> {
  const { paths } = rig.server
  const state = await rig.storedState()
  const { packages, setAside, keptData } = state.private.services
  const entry = state.public.packageData[ID]
  const { intent, rollback } = packages[ID] ?? {}
  const strays = (folder: string, ...wanted: (string | undefined)[]) =>
    list(rig.reach(folder))
      .filter((name) => !wanted.includes(name))
      .map((name) => join(folder, name))
  const own = entry && ID

  return [
    ...(intent ? [`the intent ${intent.kind}`] : []),
    ...(!entry && (ID in packages || ID in keptData) ? ['a record of the package'] : []),
    ...Object.values(state.public.backups.jobs)
      .filter(({ endedAt }) => endedAt === null)
      .map(({ kind }) => `an unfinished ${kind}`),
    ...strays(paths.packages, entry?.s9pk, rollback?.entry.s9pk),
    ...strays(paths.snapshots, rollback?.snapshot, ...Object.keys(setAside)),
    ...[paths.volumes, paths.layers, join(paths.logs, 'packages')].flatMap((at) => strays(at, own)),
    ...[paths.staging, paths.uploads].flatMap((folder) => strays(folder)),
    // This process does not see the drive, and so sees what is beneath it.
    ...list(rig.drive.mountPoint).map((name) => `${name}, beneath the drive`),
    ...(await strayOnHost(rig, entry?.s9pk)),
  ]
}

/** Whether either version has ever logged that it was run on the data of the other. */
export function hasTrespassed(rig: Rig): boolean {
  const logs = rig.reach(rig.server.paths.logs)
  return Object.keys(dataIn(logs)).some((file) => readFileSync(join(logs, file)).includes(TRESPASS))
}

/** `s9pk` is the file of the package that should be running, if one should. */
async function strayOnHost({ server, disk, notes }: Rig, s9pk?: string): Promise<string[]> {
  const ofServer = [
    new RegExp(`^(mount \\S+|loop \\S+) +${disk.path}(-image(/ext4)?)?( |$)`),
    new RegExp(`^process (${server.daemon.pid} |\\d+ haproxy )`),
    /^(rules|folder|link \d+: \w+-(gw|end)@)/,
  ]
  const ofSandbox = [
    new RegExp(`^(loop .*/${s9pk}|cgroup .*-${ID})$`),
    /^link \d+: \w+-0@/,
    /^process \d+ \S+(start-container (host monitor|init)| \S+agent\.cjs) /,
  ]
  const wanted = s9pk ? [...ofServer, ...ofSandbox] : ofServer
  const agents = notes.agents()
  const inSandbox = agents.flatMap((pid) => readFileSync(`/proc/${pid}/mounts`, 'utf8').split('\n'))
  return [
    ...(await server.leftovers()).filter((line) => !wanted.some((one) => one.test(line))),
    ...agents.slice(1).map((pid) => `a second agent ${pid}`),
    ...inSandbox.filter((mount) => mount.includes(INSIDE.backup)),
  ]
}

const list = (folder: string) => (existsSync(folder) ? readdirSync(folder) : [])
