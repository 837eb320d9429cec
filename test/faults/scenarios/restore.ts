import { X509Certificate } from 'node:crypto'
import { existsSync, readdirSync } from 'node:fs'
import { expect } from 'vitest'
import { backUp } from '../../backup/jobs.ts'
import { ensureAbsent, ensureInUse, serving } from '../condition.ts'
import { notesPackage, otherThan, type Major, type Notes } from '../notes.ts'
import { Rig } from '../rig.ts'
import { answerOfJob, type Scenario } from '../scenario.ts'

/** The part of its settings by which one server is told from another. */
interface Identity {
  id: string
  name: string
  caFingerprint: string
}

interface Point {
  pointId: string
  notes: Notes
  identity: Identity
}

/** Two points on each rig's drive, which differ in version, data and the server that made them. */
const points = new WeakMap<Rig, Point[]>()

/** Of the version that is not installed. */
export const RESTORE_OVER: Scenario = {
  name: 'restore over the service',
  setUp,
  async prepare(rig) {
    const { major } = await ensureInUse(rig)
    const { pointId, notes } = points.get(rig)!.find((it) => it.notes.major === otherThan(major))!
    return {
      run: () => answerOfJob(rig, 'package.backup.restore', { targetId: 'drive', pointId }),
      effect: (before) => serving(notes, before),
      isTransferring: () => isDownloading(rig),
    }
  },
}

/** From whichever server this one is not. */
export const RESTORE_ANEW: Scenario = {
  name: 'restore with settings',
  setUp,
  async prepare(rig) {
    await ensureAbsent(rig)
    const own = await identityOf(rig)
    const { pointId, notes, identity } = points.get(rig)!.find((it) => it.identity.id !== own.id)!
    return {
      run: () =>
        answerOfJob(rig, 'package.backup.restore', { targetId: 'drive', pointId, settings: true }),
      effect: () => serving(notes),
      isTransferring: () => isDownloading(rig),
      async check({ status }) {
        const now = await identityOf(rig)
        // Settings are not taken back. The CA comes first, so that no server has the id without it.
        const halfway = { ...own, caFingerprint: identity.caFingerprint }
        const allowed = status === 'succeeded' ? [identity] : [own, halfway, identity]
        expect(allowed, 'the settings').toContainEqual(now)
        const root = new X509Certificate(await rig.server.refreshCa())
        expect(root.fingerprint256, 'the CA').toBe(now.caFingerprint)
      },
    }
  },
}

async function setUp(rig: Rig): Promise<void> {
  if (points.has(rig)) return
  await using other = await Rig.start()
  points.set(rig, await Promise.all([makePoint(rig, 1), makePoint(other, 2)]))
  rig.drive.copyFrom(other.drive.repository)
}

async function makePoint(rig: Rig, major: Major): Promise<Point> {
  const { server } = rig
  await server.call('server.set-name', { name: `Server ${major}` })
  await server.sideload(await notesPackage(major))
  const notes = await ensureInUse(rig)
  const { services } = await backUp(server)
  return { pointId: services.notes.point.id, notes, identity: await identityOf(rig) }
}

async function identityOf({ server }: Rig): Promise<Identity> {
  const { id, name, caFingerprint } = (await server.state()).serverInfo
  return { id, name, caFingerprint }
}

/** restic makes all folders before it fetches any file. */
function isDownloading(rig: Rig): boolean {
  const { staging } = rig.server.paths
  const stages = existsSync(rig.reach(staging)) ? readdirSync(rig.reach(staging)) : []
  return stages.some((name) => existsSync(rig.reach(staging, name, 'backup/main')))
}
