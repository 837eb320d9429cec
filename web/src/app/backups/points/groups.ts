import type { RestorePoint } from '#src/server/backup/point'

/** The restore points of one service on one server, or of a server's settings alone. */
export interface Group {
  key: string
  newest: RestorePoint
  /** Newest first. */
  points: RestorePoint[]
}

/** By title, with settings last. `points` are newest first, as the server lists them. */
export function groupsOf(points: readonly RestorePoint[]): Group[] {
  const byKey = Map.groupBy(points, ({ server, service }) => `${server.id}/${service?.id ?? ''}`)
  return [...byKey]
    .flatMap(([key, points]) => (points[0] ? [{ key, newest: points[0], points }] : []))
    .toSorted(({ newest: { service: a } }, { newest: { service: b } }) =>
      a && b ? a.title.localeCompare(b.title) : Number(!a) - Number(!b),
    )
}

/** The newest point of each server that has written to a target, which has its latest name. */
export function newestByServer(points: readonly RestorePoint[]): RestorePoint[] {
  const byServer = Map.groupBy(points, ({ server }) => server.id)
  return [...byServer.values()].flatMap((points) => points.slice(0, 1))
}
