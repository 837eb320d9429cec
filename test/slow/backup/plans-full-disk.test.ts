import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { openState } from '../../../src/server/state/open.ts'
import { ACCOUNT, MailServer } from '../../account/mail-server.ts'
import { addFolder, cast, installActor } from '../../backup/actor.ts'
import { until } from '../../support/process.ts'
import { TestServer } from '../../support/server.ts'

const DUE = '2020-01-01T03:00:00.000Z'

let mail: MailServer
let server: TestServer

beforeAll(async () => {
  mail = await MailServer.create()
  server = await TestServer.start({ env: mail.env })
  await mail.listen(server.namespace)
  await Promise.all([addFolder(server, 'usb'), installActor(server, 'actor')])
  await server.call('server.set-smtp', ACCOUNT)
  cast(server, 'actor', 'restore-fills')
  await server.croft('backup', 'create', 'usb')
  await server.croft(...'backup schedule set nightly usb --daily 03:00'.split(' '))
  await server.shutdown()
  {
    await using store = await openState(server.paths)
    await store.update(
      ({ public: { backups } }) => void (backups.schedules['nightly']!.nextRun = DUE),
    )
  }
  // The run that is owed waits for this.
  cast(server, 'actor', 'load-hangs')
  const disk = join(server.directory, 'disk')
  await server.namespace.run(['mkfs.ext4', '-q', '-m', '0', '-d', server.paths.data, disk, '128M'])
  await server.namespace.run(['mount', '-o', 'loop', disk, server.paths.data])
  await server.restart()
})
afterAll(async () => {
  await server?.[Symbol.asyncDispose]()
  await mail?.[Symbol.asyncDispose]()
})

test('ends a rehearsal before it fills the disk', async () => {
  const { exitCode, stderr } = await server.croft('backup', 'verify', 'usb')
  expect([exitCode, stderr]).toEqual([1, expect.stringMatching(/actor.*nearly full/)])
  expect(await server.namespace.run(['ls', '-A', server.paths.staging])).toBe('')
})

test('mails that a schedule cannot start on a full disk', async () => {
  const fill = ['if=/dev/zero', `of=${join(server.paths.data, 'filler')}`, 'bs=1k', 'count=200000']
  for (let pass = 0; pass < 3; pass++) {
    await server.namespace.attempt(['dd', ...fill, 'oflag=append', 'conv=notrunc'])
    await server.namespace.run(['sync', '--file-system', server.paths.data])
  }
  const role = join(server.paths.volumes, 'actor/data/main/role')
  await server.namespace.run(['mv', role, `${role}~`])
  const subject = /^Subject: .*The schedule nightly could not start/m
  await until('the mail', () => mail.messages.some(({ raw }) => subject.test(raw)))
  expect(await server.namespace.run(['ls', join(server.directory, 'usb/snapshots')])).toMatch(
    /^\w+\n$/,
  )
  const { stdout } = await server.croft('backup', 'schedule', 'list', '--json')
  expect(JSON.parse(stdout)).toMatchObject([{ lastRun: null, nextRun: DUE }])
})
