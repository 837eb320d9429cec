import { CroftError } from '../../core/error.ts'
import { t } from './messages.ts'
import type { RestorePoint } from './point.ts'

export interface Choice {
  targetId: string
  ids?: readonly string[] | null | undefined
  pointId?: string | null | undefined
  serverId?: string | null | undefined
}

/** The points that a restore means, newest first. `points` are a target's, newest first too. */
export function choosePoints(
  points: RestorePoint[],
  choice: Choice,
  ownServerId: string,
): RestorePoint[] {
  const { targetId: target, ids, pointId, serverId } = choice
  const wanted = points.filter(
    ({ server, service }) =>
      (!serverId || server.id === serverId) && (!ids || (service && ids.includes(service.id))),
  )
  if (pointId) {
    const matches = wanted.filter(({ id }) => id.startsWith(pointId))
    if (matches.length !== 1) {
      throw new CroftError('NotFound', t('restore.no-such-point', { target, point: pointId }))
    }
    if (new Set(ids).size > 1) throw new CroftError('InvalidRequest', t('restore.one-point'))
    return matches
  }

  const server = chooseServer(wanted, ownServerId)
  const newest = Map.groupBy(
    wanted.filter((point) => point.server.id === server),
    (point) => point.service?.id,
  )
  const missing = ids?.find((id) => !newest.has(id))
  if (missing) throw new CroftError('NotFound', t('restore.no-point-of', { target, id: missing }))
  if (newest.size === 0) throw new CroftError('NotFound', t('restore.no-points', { target }))
  return [...newest.values()].flatMap((group) => group.slice(0, 1))
}

/** A new server may have saved its own empty settings before it restores those of the old one. */
function chooseServer(points: RestorePoint[], ownServerId: string): string | undefined {
  const ofServices = points.filter(({ service }) => service)
  const servers = Map.groupBy(
    ofServices.length > 0 ? ofServices : points,
    ({ server }) => server.id,
  )
  if (servers.has(ownServerId)) return ownServerId
  if (servers.size <= 1) return [...servers.keys()][0]
  const names = Array.from(servers, ([id, [newest]]) => `\n  ${id}  ${newest?.server.name ?? ''}`)
  const info = { reason: 'several-servers' }
  throw new CroftError(
    'InvalidRequest',
    t('restore.several-servers', { servers: names.join('') }),
    { info },
  )
}
