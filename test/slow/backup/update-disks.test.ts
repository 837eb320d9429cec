import { existsSync, readdirSync, statfsSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { describeTree, plantAwkwardFiles } from '../../backup/awkward.ts'
import { addFolderTarget, backUp } from '../../backup/jobs.ts'
import { moveToDisk } from '../../services/disk.ts'
import { notesAt } from '../../services/notes.ts'
import { Owned, patiently } from '../../services/owner.ts'
import { inlinePackage } from '../../support/fixtures.ts'
import { TestServer } from '../../support/server.ts'

const WRECK = `require('child_process').execSync('rm -rf ./*', { cwd: dir }); throw new Error('Wrecked')`

const allocate = (server: TestServer, path: string, size: string) =>
  server.namespace.run(['fallocate', '--length', size, path])

it.each([
  ['a copy', 'ext4', '400M', '1M'],
  // There is no room here for a copy of the bulk.
  ['reflinks', 'xfs', '320M', '130M'],
] as const)('gives every file back as it was, from %s', async (_, type, size, bulk) => {
  await using server = await TestServer.start()
  await moveToDisk(server, size, type)
  const notes = new Owned(server, 'notes')
  await server.install(await notesAt(1))
  await plantAwkwardFiles(server, notes.path('.'))
  await server.namespace.run([
    'dd',
    'if=/dev/zero',
    `of=${notes.path('bulk')}`,
    `bs=${bulk}`,
    'count=1',
  ])
  const before = await describeTree(server, notes.path('.'))

  await expect(server.install(await notesAt(2, { init: WRECK }))).rejects.toThrow('Wrecked')
  expect(await describeTree(server, notes.path('.'))).toEqual(before)
})

it('gives up the earlier rollback point only if the next snapshot then fits', async () => {
  await using server = await TestServer.start()
  const inside = await moveToDisk(server, '450M')
  const notes = new Owned(server, 'notes')
  await server.install(await notesAt(1))
  await allocate(server, notes.path('bulk'), '1M')
  await server.install(await notesAt(2))
  const [point] = readdirSync(inside(server.paths.snapshots))
  await allocate(server, join(server.paths.snapshots, point!, 'bulk'), '150M')

  await server.namespace.run(['sh', '-c', 'head -c 80M /dev/zero > "$0"', notes.path('more')])
  await expect(server.install(await notesAt(3))).rejects.toThrow('--no-snapshot')
  expect(await notes.entry()).toMatchObject({ rollback: { version: '1.0.0:0' } })

  await server.namespace.run(['rm', notes.path('more')])
  await server.install(await notesAt(3))
  expect(await notes.entry()).toMatchObject({ rollback: { version: '2.0.0:0' } })
  expect(readdirSync(inside(server.paths.snapshots))).not.toContain(point)
})

it('starts a service again after a backup during which the disk filled up', async () => {
  await using server = await TestServer.start()
  const inside = await moveToDisk(server, '160M')
  const code = `exports.createBackup = async ({ effects }) => {
    const fs = require('fs'), fill = '/media/startos/volumes/main/fill'
    require('child_process').spawnSync('fallocate', ['--length', '1G', fill])
    try {
      for (;;) fs.appendFileSync(fill, Buffer.alloc(1024), { flush: true })
    } catch {}
    for (let n = 0; ; n++) {
      await effects.setHealth({ id: 'a', name: 'A', result: 'loading', message: String(n) })
    }
  }`
  await server.install(await inlinePackage({ id: 'hog', code }))
  const hog = new Owned(server, 'hog')
  await hog.start()
  await addFolderTarget(server)
  const reserve = inside(server.paths.reserve)
  expect(existsSync(reserve)).toBe(true)

  expect(await backUp(server)).toMatchObject({ status: 'failed' })
  await expect
    .poll(() => hog.entry(), patiently)
    .toMatchObject({
      backingUp: false,
      statusInfo: { started: expect.any(String), error: null },
    })
  const { bavail, bsize } = statfsSync(inside(server.paths.data))
  expect(bavail * bsize).toBeLessThan(34 * 2 ** 20)
  expect(existsSync(reserve)).toBe(false)

  await hog.call('uninstall')
  await server.install(await notesAt(1))
  expect(existsSync(reserve)).toBe(true)
})
