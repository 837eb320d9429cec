import { expect, onTestFinished, test } from 'vitest'
import { openParts } from '../../../../test/api/parts.ts'
import { Notifications } from '../../system/notifications.ts'
import { Jobs } from '../jobs.ts'
import type { Target } from '../state.ts'
import { Reports } from './reports.ts'

test('notifies of a schedule only when it fails, and when it works again', async () => {
  const parts = await openParts()
  await parts.store.update((state) => void (state.public.backups.targets['usb'] = {} as Target))
  const notifications = Notifications.open(parts)
  onTestFinished(() => notifications.close())
  const reports = new Reports({ ...parts, notifications })
  const jobs = new Jobs(parts)
  onTestFinished(() => jobs.close())
  jobs.onEnded((job) => reports.jobEnded(job))

  const request = { kind: 'backup', targetId: 'usb', schedule: 'nightly', services: [] } as const
  for (const works of [true, true, false, false, true, true]) {
    const id = await jobs.submit(request, async () => {
      if (!works) throw new Error('No drive')
    })
    await jobs.wait(id, new AbortController().signal)
  }
  await reports.close()
  const levels = notifications.list({ limit: 10 }).map(({ level }) => level)
  expect(levels.reverse()).toEqual(['error', 'error', 'success'])
})
