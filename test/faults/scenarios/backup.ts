import { closeSync, ftruncateSync, openSync, statSync } from 'node:fs'
import { mkdtempDisposable } from 'node:fs/promises'
import { join } from 'node:path'
import { expect } from 'vitest'
import type { RestorePoint } from '../../../src/server/backup/point.ts'
import { PASSWORD } from '../../backup/jobs.ts'
import { dataIn, dataOf, ensureInUse, type Data } from '../condition.ts'
import { KILL } from '../faults.ts'
import { ID } from '../notes.ts'
import type { Rig } from '../rig.ts'
import { answerOfJob, type Scenario } from '../scenario.ts'

export const BACKUP_BY_COPIES = backup('copies', 0)
export const BACKUP_BY_LINKS = backup('hard links', 64 * 1024 * 1024)

const SCHEDULE = { name: 'rarely' }

/** It keeps one point, and so each run deletes the one before. */
export const SCHEDULED_BACKUP: Scenario = {
  name: 'backup with retention',
  async setUp(rig) {
    if ((await rig.server.call('backup.schedule.list')).length > 0) return
    const timing = { cron: '0 0 29 2 *', timeZone: 'UTC', retention: { last: 1 } }
    await rig.server.call('backup.schedule.set', {
      ...SCHEDULE,
      ...timing,
      kind: 'backup',
      targetId: 'drive',
    })
    await (await this.prepare(rig)).run()
  },
  async prepare(rig) {
    const plain = await BACKUP_BY_COPIES.prepare(rig)
    return {
      run: () => answerOfJob(rig, 'backup.schedule.run', SCHEDULE),
      async check(answer) {
        await plain.check?.(answer)
        if (answer.job?.status !== 'succeeded') return
        const points: RestorePoint[] = await rig.server.call('backup.list', { targetId: 'drive' })
        expect(
          points.filter(({ schedule }) => schedule),
          'the points kept',
        ).toHaveLength(1)
      },
    }
  },
}

/** `hole` is the size of a sparse file, which can take the service over what is simply copied. */
function backup(means: string, hole: number): Scenario {
  return {
    name: `backup by ${means}`,
    async prepare(rig) {
      const { drive, notes } = rig
      const data = dataOf(await ensureInUse(rig))
      resize(rig.reach(notes.path('hole')), hole)
      const points = drive.list('snapshots')
      const packs = drive.list('data').length
      const { lastBackup } = await notes.entry()
      const changed = () => statSync(rig.reach(notes.path('entries'))).ctimeMs
      const written = changed()

      return {
        run: () => answerOfJob(rig, 'backup.create', { targetId: 'drive' }),
        isTransferring: () => drive.list('data').length > packs,
        async check(answer) {
          const added = drive.list('snapshots').filter((id) => !points.includes(id))
          for (const id of added) expect(await dataOfPoint(rig, id), 'the point').toEqual(data)
          if (answer.status === 'failed') {
            expect((await notes.entry()).lastBackup, 'the last backup').toBe(lastBackup)
            // A daemon can die between the target's taking a point and its hearing of that.
            if (!KILL.cause.test(answer.error)) expect(added, 'new points').toEqual([])
            return
          }
          const { point } = answer.job!.services[ID]!
          expect(added, 'new points').toEqual([point!.id])
          expect(point!.files, 'its files, the hole included').toBe(Object.keys(data).length + 1)
          expect(changed() === written ? 'copies' : 'hard links').toBe(means)
        },
      }
    },
  }
}

function resize(file: string, size: number): void {
  if (statSync(file, { throwIfNoEntry: false })?.size === size) return
  const descriptor = openSync(file, 'w')
  ftruncateSync(descriptor, size)
  closeSync(descriptor)
}

/** What plain restic gets back. It leaves out the hole, which is slow to write. */
async function dataOfPoint({ server, drive, scratch }: Rig, id: string): Promise<Data> {
  await using folder = await mkdtempDisposable(join(scratch, 'point-'))
  const flags = ['--no-lock', '--no-cache', '--exclude=hole', `--target=${folder.path}`]
  await server.namespace.run(['restic', `--repo=${drive.target}`, 'restore', ...flags, id], {
    env: { RESTIC_PASSWORD: PASSWORD },
  })
  return dataIn(join(folder.path, 'backup/main'))
}
