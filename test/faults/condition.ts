import { hash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { vi } from 'vitest'
import { manifestOf } from '../../src/server/services/state.ts'
import { until } from '../support/process.ts'
import { filesOf, ID, notesPackage, versionOf, type Major, type Notes } from './notes.ts'
import type { Rig } from './rig.ts'

/** A digest of each file, by its path. */
export type Data = Record<string, string>

/** All that the owner has of the service. Null if it is not installed. */
export type Condition = {
  version: string
  data: Data
  /** What it answers over HTTPS. */
  page: string
  /** What a rollback would return to. */
  rollback: { version: string; data: Data } | null
} | null

export function dataIn(folder: string): Data {
  if (!existsSync(folder)) return {}
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map(({ parentPath, name }) => join(parentPath, name))
  return Object.fromEntries(
    files.map((file) => [relative(folder, file), digest(readFileSync(file))]),
  )
}

export function dataOf(notes: Notes): Data {
  const files = Object.entries(filesOf(notes)).map(([name, bytes]) => [name, digest(bytes)])
  return Object.fromEntries(files)
}

const digest = (bytes: Buffer) => hash('sha1', bytes)

/** The service running on `notes`, after it has replaced `earlier`. */
export function serving(notes: Notes, earlier: Condition = null): Condition {
  const { major, text } = notes
  return {
    version: versionOf(major),
    data: dataOf(notes),
    page: `${major} serves ${major}:${text}`,
    rollback: earlier && { version: earlier.version, data: earlier.data },
  }
}

/** Waits until the server has nothing left to do about the service, and then looks at it. */
export async function observe(rig: Rig): Promise<Condition> {
  const { server, notes } = rig
  await rig.revived
  await until('the change to end', async () => {
    const entry = await notes.entry()
    return !entry || (entry.stateInfo.state === 'installed' && !entry.backingUp)
  })
  if (!(await notes.entry())) return null
  await untilHealthy(rig)

  const state = await rig.storedState()
  const point = state.private.services.packages[ID]!.rollback
  await server.refreshCa()
  const { stdout, stderr } = await server.curl('--fail', await notes.url())
  return {
    version: await notes.call('installed-version'),
    data: dataIn(rig.reach(notes.path(''))),
    page: stdout + stderr,
    rollback: point && {
      version: manifestOf(point.entry).version,
      data: dataIn(rig.reach(server.paths.snapshots, point.snapshot, 'data/main')),
    },
  }
}

/** A wait fails at once while the last error shows, though the server is about to try again. */
function untilHealthy({ notes }: Rig): Promise<void> {
  const wait = () => notes.call('wait', { until: 'healthy', timeout: 30_000 })
  return vi.waitFor(wait, { timeout: 30_000 })
}

export async function installedMajor({ notes }: Rig): Promise<Major> {
  return Number.parseInt(await notes.call('installed-version')) as Major
}

export async function ensureAbsent({ notes }: Rig): Promise<void> {
  if (await notes.entry()) await notes.call('uninstall')
}

/** Has the service run, with data that it has never had before. */
export async function ensureInUse(rig: Rig): Promise<Notes> {
  const { server, notes } = rig
  if (!(await notes.entry())) await server.sideload(await notesPackage(1))
  await notes.start()
  const written = { major: await installedMajor(rig), text: crypto.randomUUID() }
  for (const [name, bytes] of Object.entries(filesOf(written))) {
    // The service is reading it.
    if (name === 'format') continue
    writeFileSync(rig.reach(notes.path(name)), bytes)
  }
  return written
}
