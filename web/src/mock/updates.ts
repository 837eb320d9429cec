import { CroftError } from '#src/core/error'
import { own } from '#src/core/own'
import { toPackage } from '../app/packages/package.ts'
import { DAY, fromNow } from './sample-backups.ts'
import { pause, type Handlers } from './world.ts'

const ROLLBACK_TIME = 1500

export const updateHandlers: Handlers = {
  'package.impact': ({ state }, { id, version }) =>
    Object.entries(state.packageData).flatMap(([dependent, entry]) => {
      const need = own(entry.currentDependencies, id)
      if (!need || version !== null) return []
      const { title } = toPackage(dependent, entry).manifest
      return [{ id: dependent, title, reason: 'missing' as const, versionRange: need.versionRange }]
    }),
  'package.rollback': async (world, { id }) => {
    const version = own(world.state.packageData, id)?.rollback?.version
    if (!version) throw new CroftError('NotFound', `No earlier version of ${id} is kept.`)
    await pause(ROLLBACK_TIME)
    world.updatePackage(id, (entry) => {
      entry.rollback = null
      if ('manifest' in entry.stateInfo) entry.stateInfo.manifest.version = version
    })
    return {
      version,
      setAside: { path: `/var/lib/croft/snapshots/${id}`, until: fromNow(7 * DAY) },
    }
  },
  'package.discard-rollback': (world, { id }) =>
    world.updatePackage(id, (entry) => (entry.rollback = null)),
}
