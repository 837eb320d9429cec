import { z } from 'zod'
import { PackageId } from '../../core/ids.ts'

/** The id of a restore point, or enough of its beginning to tell it from the others. */
export const PointId = z.string().regex(/^[0-9a-f]{8,64}$/)

/** One service, with the server's settings, as it was at one time. It is one snapshot of restic. */
export const RestorePoint = z.object({
  id: z.string(),
  time: z.string(),
  server: z.object({ id: z.string(), name: z.string() }),
  /** Null for the settings of a server that had no service. */
  service: z.object({ id: PackageId, title: z.string(), version: z.string() }).nullable(),
  /** The schedule that made it, and whose retention applies to it. */
  schedule: z.string().nullable(),
  /** Of the service's data, before deduplication. */
  files: z.number(),
  bytes: z.number(),
})
export type RestorePoint = z.output<typeof RestorePoint>

export type PointFacts = Omit<RestorePoint, 'id' | 'time'>

/** Marks Croft's snapshots, and names the layout of their files. */
const FORMAT_TAG = 'croft=1'

/** Tags tell all that a list shows, so that listing reads no snapshot's files. */
export function tagsOf({ server, service, schedule, files, bytes }: PointFacts): string[] {
  const facts = {
    server: server.id,
    'server-name': server.name,
    ...(service && { service: service.id, title: service.title, version: service.version }),
    ...(schedule !== null && { schedule }),
    files: String(files),
    bytes: String(bytes),
  }
  // restic splits tags at commas.
  const tags = Object.entries(facts).map(([key, value]) => new URLSearchParams({ [key]: value }))
  return [FORMAT_TAG, ...tags.map(String)]
}

/** Null for a snapshot that Croft did not make. */
export function pointOf(snapshot: {
  id: string
  time: string
  tags: string[]
}): RestorePoint | null {
  if (!snapshot.tags.includes(FORMAT_TAG)) return null
  const tag = Object.fromEntries(snapshot.tags.flatMap((text) => [...new URLSearchParams(text)]))
  const point = RestorePoint.safeParse({
    id: snapshot.id,
    time: new Date(snapshot.time).toISOString(),
    server: { id: tag['server'], name: tag['server-name'] },
    service: tag['service']
      ? { id: tag['service'], title: tag['title'], version: tag['version'] }
      : null,
    schedule: tag['schedule'] ?? null,
    files: Number(tag['files']),
    bytes: Number(tag['bytes']),
  })
  return point.data ?? null
}
