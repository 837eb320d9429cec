import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { dataIn, dataOf, ensureAbsent, ensureInUse, installedMajor, serving } from '../condition.ts'
import { FRESH, notesPackage, otherThan, type Notes } from '../notes.ts'
import type { Rig } from '../rig.ts'
import { answerTo, type Scenario } from '../scenario.ts'

export const INSTALL: Scenario = {
  name: 'install',
  async prepare(rig) {
    await ensureAbsent(rig)
    const file = await notesPackage(FRESH.major)
    return {
      async run() {
        const answer = await answerTo(rig.server.sideload(file))
        await rig.revived
        // It is installed stopped. That it can run shows only once it is asked to.
        if ((await rig.notes.entry())?.stateInfo.state === 'installed') {
          await rig.notes.call('start')
        }
        return answer
      },
      effect: () => serving(FRESH),
    }
  },
}

/** To whichever version is not installed, and with an earlier rollback point at stake. */
export const UPDATE: Scenario = {
  name: 'update',
  async prepare(rig) {
    const { major, text } = await ensureUpdated(rig)
    const next = { major: otherThan(major), text }
    const file = await notesPackage(next.major)
    return {
      run: () => answerTo(rig.server.sideload(file)),
      effect: (before) => serving(next, before),
    }
  },
}

export const UNINSTALL: Scenario = {
  name: 'uninstall',
  async prepare(rig) {
    await ensureUpdated(rig)
    return { run: () => answerTo(rig.notes.call('uninstall')), effect: () => null }
  },
}

export const ROLLBACK: Scenario = {
  name: 'rollback',
  async prepare(rig) {
    const newer = await ensureUpdated(rig)
    const { snapshots } = rig.server.paths
    const kept = async () => (await rig.storedState()).private.services
    const { packages, setAside } = await kept()
    const folder = rig.reach(snapshots, packages[rig.notes.id]!.rollback!.snapshot, 'data/main')
    const older = { major: otherThan(newer.major), text: textIn(folder) }
    return {
      run: () => answerTo(rig.notes.call('rollback')),
      effect: () => serving(older),
      async check() {
        const added = Object.keys((await kept()).setAside).filter((name) => !(name in setAside))
        const data = added.map((name) => dataIn(rig.reach(snapshots, name, 'data/main')))
        const isBack = (await rig.notes.entry()).rollback === null
        expect(data, 'the data that is set aside').toEqual(isBack ? [dataOf(newer)] : [])
      },
    }
  },
}

const textIn = (folder: string) => readFileSync(join(folder, 'entries'), 'utf8').slice(2)

/** Has the service run, with a rollback point. */
async function ensureUpdated(rig: Rig): Promise<Notes> {
  const { server, notes } = rig
  if (!(await notes.entry())) await server.sideload(await notesPackage(1))
  if (!(await notes.entry()).rollback) {
    const other = otherThan(await installedMajor(rig))
    await server.sideload(await notesPackage(other), { healthTimeout: 0 })
  }
  return ensureInUse(rig)
}
