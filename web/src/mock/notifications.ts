import type { Notification } from '../app/notifications/inbox.ts'
import type { Handlers, World } from './world.ts'

const HOUR = 3_600_000

const REPORT = `## What changed

- Folders are scanned **twice as fast**
- The setting \`maxConflicts\` now applies to each folder

See the [release notes](https://example.com/releases).`

type Sample = Pick<Notification, 'level' | 'packageId' | 'title' | 'message'> & { data?: string }

const SAMPLES: Sample[] = [
  {
    level: 'warning',
    packageId: null,
    title: 'Network problem',
    message: 'Port 8384 is used by syncthing. Stop it, or give this service another port.',
  },
  {
    level: 'success',
    packageId: 'syncthing',
    title: 'Update finished',
    message: 'Your folders and devices are as they were.',
    data: REPORT,
  },
  {
    level: 'error',
    packageId: 'wiki',
    title: 'Could not install Wiki',
    message: 'The disk is full. Free some space, and try again.',
  },
  ...Array.from({ length: 22 }, (): Sample => ({
    level: 'info',
    packageId: 'postgres',
    title: 'Nightly maintenance',
    message: 'All tables were checked, and nothing needed repair.',
  })),
]

let kept: Notification[] = SAMPLES.map(({ data = null, ...sample }, index) => ({
  ...sample,
  id: SAMPLES.length - index,
  createdAt: new Date(Date.now() - (0.2 + index ** 2 * 3) * HOUR).toISOString(),
  code: data === null ? 0 : 2,
  data,
  seen: index >= 2,
}))

function keep(world: World, notifications: Notification[]): void {
  kept = notifications
  world.update(({ serverInfo }) => {
    serverInfo.unreadNotificationCount = kept.filter(({ seen }) => !seen).length
    serverInfo.notificationRevision++
  })
}

function mark(world: World, seen: boolean, selects: (id: number) => boolean): void {
  keep(
    world,
    kept.map((it) => (selects(it.id) ? { ...it, seen } : it)),
  )
}

function remove(world: World, selects: (id: number) => boolean): void {
  keep(
    world,
    kept.filter(({ id }) => !selects(id)),
  )
}

export const notificationHandlers: Handlers = {
  'notification.list': ({ scenario }, { before, limit }) =>
    scenario === 'empty' || scenario === 'setup'
      ? []
      : kept.filter(({ id }) => id < (before ?? Infinity)).slice(0, limit ?? undefined),
  'notification.mark-seen': (world, { ids }) => mark(world, true, (id) => ids.includes(id)),
  'notification.mark-unseen': (world, { ids }) => mark(world, false, (id) => ids.includes(id)),
  'notification.mark-seen-before': (world, { before }) => mark(world, true, (id) => id < before),
  'notification.remove': (world, { ids }) => remove(world, (id) => ids.includes(id)),
  'notification.remove-before': (world, { before }) => remove(world, (id) => id < before),
}
