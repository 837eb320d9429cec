import { z } from 'zod'
import { Id, PackageId } from '../../core/ids.ts'
import { Progress } from '../../package/abi/progress.ts'
import { HealthResult, type StatusInfo } from '../../package/abi/status.ts'
import type { Features } from '../features.ts'
import { afterRestartRequest } from '../services/desired.ts'
import { entryOf, findEntry } from '../services/state.ts'
import { effect, NoArguments, type EffectCall } from './effect.ts'
import { LIMITS, requireRoom, requireSmall } from './limits.ts'

const Report = z.object({ progress: Progress })

export const statusEffects = {
  getStatus: effect({
    input: z.object({ packageId: PackageId.nullish() }),
    run: (_, { packageId }, call) =>
      call.observe((state) => findEntry(state, packageId ?? call.packageId)?.statusInfo ?? null),
  }),

  restart: effect({
    input: NoArguments,
    run: (features, _, call) =>
      setStatus(features, call, (status) => {
        status.desired = afterRestartRequest(status)
        status.health = {}
      }),
  }),

  shutdown: effect({
    input: NoArguments,
    run: (features, _, call) =>
      setStatus(features, call, (status) => {
        status.desired = { main: 'stopped' }
        status.health = {}
      }),
  }),

  setMainStatus: effect({
    input: z.object({ status: z.enum(['running', 'stopped']) }),
    run: (features, reported, call) =>
      setStatus(features, call, (status) => {
        if (reported.status === 'stopped') status.started = null
        else status.started ??= new Date().toISOString()
      }),
  }),

  setHealth: effect({
    input: HealthResult.extend({ id: Id }),
    run: (features, { id, ...result }, call) =>
      setStatus(features, call, ({ health }) => {
        requireRoom(health, id, LIMITS.healthChecks)
        // Field by field, so that a poll with nothing new is no write to the disk.
        if (Object.hasOwn(health, id)) Object.assign(health[id] ?? {}, result)
        else health[id] = result
      }),
  }),

  setInitProgress: effect({
    input: Report,
    run: (_, { progress }, { runtime }) => {
      requireSmall(progress)
      runtime.onProgress?.(progress)
    },
  }),

  setBackupProgress: effect({
    input: Report,
    run: (_, { progress }, { runtime }) => {
      requireSmall(progress)
      runtime.onBackupProgress?.(progress)
    },
  }),
}

function setStatus(
  { store }: Features,
  { packageId }: EffectCall,
  change: (status: StatusInfo) => void,
): Promise<void> {
  return store.update((state) => change(entryOf(state, packageId).statusInfo))
}
