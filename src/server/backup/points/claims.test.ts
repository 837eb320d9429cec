import { expect, test } from 'vitest'
import { initialState } from '../../state/open.ts'
import { reviseClaims } from './claims.ts'

function after(remaining: [server: string, time: string][], elsewhere = {}) {
  const state: any = initialState()
  state.public.serverInfo.id = 'me'
  state.public.backups.targets = {
    usb: { lastBackups: { web: '3' } },
    nas: { lastBackups: elsewhere },
  }
  state.public.packageData.web = { lastBackup: '3', lastProof: { targetId: 'usb', pointTime: '2' } }
  const points: any = remaining.map(([id, time]) => ({
    server: { id },
    service: { id: 'web' },
    time,
  }))
  reviseClaims(state, 'usb', ['web'], points)
  const { lastBackup, lastProof } = state.public.packageData.web
  return { lastBackup, proven: lastProof !== null, ...state.public.backups.targets.usb.lastBackups }
}

test('falls back to the newest point that is left, and keeps the proof of one that is', () => {
  expect(
    after([
      ['me', '2'],
      ['me', '1'],
    ]),
  ).toEqual({ lastBackup: '2', proven: true, web: '2' })
})

test('claims nothing for a service whose points are gone, whatever other servers have', () => {
  expect(after([['other', '2']])).toEqual({ lastBackup: null, proven: false })
  expect(after([], { web: '1' })).toEqual({ lastBackup: '1', proven: false })
})
