import type { Params } from '#src/client/index'
import { CroftError } from '#src/core/error'
import { own } from '#src/core/own'
import type { Location } from '#src/server/backup/targets/location'
import { cancelled, points, startJob } from './jobs.ts'
import { DAY, fromNow, samplePoints } from './sample-backups.ts'
import { pause, type Handlers } from './world.ts'

const REACH_TIME = 600

/** Fills in what the server would find out. */
async function reach(
  given: Params<'backup.target.add'>['location'],
  password?: string,
): Promise<Location> {
  await pause(REACH_TIME)
  if (password === 'wrong') {
    throw new CroftError('IncorrectPassword', 'The password does not open the backups there.')
  }
  if (given.type === 'folder') return { ...given, mountPoint: '/' }
  const path = given.path ?? ''
  if (given.type === 's3') return { ...given, path, region: given.region ?? null }
  if (given.type === 'smb') return { ...given, path, port: given.port ?? 445 }
  return { ...given, path, port: given.port ?? 22, hostKey: given.hostKey ?? 'ssh-ed25519 AAAA' }
}

const targetHandlers: Handlers = {
  'backup.target.add': async (world, { targetId, password, existing, ...given }) => {
    const location = await reach(given.location, password)
    const target = { location, addedAt: fromNow(0), lastBackups: {}, lastCheck: null }
    points.set(targetId, existing ? samplePoints() : [])
    world.update(({ backups }) => (backups.targets[targetId] = target))
    return { created: !existing, location }
  },
  'backup.target.update': async (world, { targetId, password, ...given }) => {
    const target = own(world.state.backups.targets, targetId)
    if (!target) throw new CroftError('NotFound', `There is no target ${targetId}.`)
    const location = await reach(given.location ?? target.location, password)
    world.update(({ backups }) => (backups.targets[targetId] = { ...target, location }))
    return { location }
  },
  'backup.target.remove': (world, { targetId }) =>
    world.update(({ backups: { targets, schedules } }) => {
      delete targets[targetId]
      for (const [name, schedule] of Object.entries(schedules)) {
        if (schedule.targetId === targetId) delete schedules[name]
      }
    }),
  'backup.list': (_, { targetId }) => points.get(targetId) ?? [],
  'backup.forget': async (_, { targetId, pointIds }) => {
    await pause(REACH_TIME)
    points.set(targetId, points.get(targetId)?.filter(({ id }) => !pointIds.includes(id)) ?? [])
  },
}

const scheduleHandlers: Handlers = {
  'backup.schedule.set': (world, { name, packageIds, retention, ...rest }) => {
    const schedule = {
      ...{ ...rest, packageIds: packageIds ?? null, lastRun: null, nextRun: fromNow(DAY) },
      retention: retention ? { last: 0, daily: 0, weekly: 0, monthly: 0, ...retention } : null,
    }
    world.update(({ backups }) => (backups.schedules[name] = schedule))
    return { name, ...schedule }
  },
  'backup.schedule.remove': (world, { name }) =>
    world.update(({ backups }) => delete backups.schedules[name]),
  'backup.schedule.run': (world, { name }) => {
    const schedule = own(world.state.backups.schedules, name)
    if (!schedule) throw new CroftError('NotFound', `There is no schedule ${name}.`)
    const { kind, targetId, packageIds } = schedule
    return startJob(world, { kind, targetId, schedule: name }, packageIds)
  },
  'backup.set-mail': (world, { to }) => world.update(({ backups }) => (backups.mailTo = to)),
}

export const backupHandlers: Handlers = {
  ...targetHandlers,
  ...scheduleHandlers,
  'backup.create': (world, { targetId, packageIds }) =>
    startJob(world, { kind: 'backup', targetId, schedule: null }, packageIds),
  'backup.verify': (world, { targetId, packageIds }) =>
    startJob(world, { kind: 'verify', targetId, schedule: null }, packageIds),
  'package.backup.restore': (world, { targetId, pointId, serverId }) => {
    const ids = (points.get(targetId) ?? [])
      .filter(({ id, server }) => id === pointId || server.id === serverId)
      .flatMap(({ service }) => service?.id ?? [])
    return startJob(world, { kind: 'restore', targetId, schedule: null }, ids)
  },
  'backup.job.cancel': (_, { id }) => cancelled.add(id),
}
