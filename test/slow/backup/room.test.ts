import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { describeTree, plantAwkwardFiles } from '../../backup/awkward.ts'
import { addFolderTarget, backUp, restore } from '../../backup/jobs.ts'
import { Owned } from '../../services/owner.ts'
import { fixture, inlinePackage } from '../../support/fixtures.ts'
import { TestServer } from '../../support/server.ts'

describe.each([
  ['ext4', 'hard links'],
  ['xfs', 'reflinks'],
])('on %s, by %s', (filesystem) => {
  let server: TestServer
  let keeper: Owned
  const shell = (script: string) =>
    server.namespace.run(['sh', '-ec', `cd "$1"; ${script}`, 'sh', keeper.path('')])

  /** Backs up, and gives the volume as it was then and as it is after a restore onto nothing. */
  async function roundTrip(read: () => Promise<unknown>) {
    expect(await backUp(server)).toMatchObject({ services: { keeper: { error: null } } })
    const live = await read()
    await keeper.call('uninstall')
    expect(await restore(server, { ids: ['keeper'] })).toMatchObject({ status: 'succeeded' })
    return { live, restored: await read() }
  }

  beforeAll(async () => {
    server = await TestServer.start({
      async prepare(namespace, directory) {
        const script = `truncate -s 400M disk; mkfs.${filesystem} -q disk; mkdir data; mount -o loop disk data`
        await namespace.run(['sh', '-ec', script], { cwd: directory })
      },
    })
    keeper = new Owned(server, 'keeper')
    await addFolderTarget(server)
    await server.install(await fixture('keeper'))
    await keeper.start()
  })
  afterAll(() => server?.[Symbol.asyncDispose]())

  test.each([
    ['deletes its dump', 'secret'],
    ['empties its dump', 'secret'],
    ['edits the copy', 'redacted'],
  ])('keeps backup and volume apart when a package %s', async (habit, secret) => {
    await shell(
      `truncate -s 70M large; printf secret > secret; printf '${habit}' > ../scratch/habit`,
    )
    const { live, restored } = await roundTrip(() => shell('cat secret; [ ! -e dump ] || cat dump'))
    expect(live).toBe(habit === 'edits the copy' ? 'secretrows' : 'secret')
    expect(restored).toBe(`${secret}rows`)
  })

  test('ends a dump before it has filled the disk', async () => {
    const code = `exports.createBackup = async () => {
      for (;;) {
        require('fs').appendFileSync('/media/startos/backup/dump', Buffer.alloc(1 << 20, 1))
        await new Promise((resolve) => setTimeout(resolve, 20))
      }
    }`
    await server.install(await inlinePackage({ id: 'dumper', code }))
    const { services } = await backUp(server, { packageIds: ['dumper'] })
    expect(services.dumper.error).toContain('nearly full')
    await server.call('package.uninstall', { id: 'dumper' })
  })

  test('backs up and restores a volume that takes more than half of the disk', async () => {
    await plantAwkwardFiles(server, keeper.path(''))
    await shell('rm large sparse; head -c 200M /dev/urandom > large')
    expect(Number(await shell('df --output=avail --block-size=1M . | tail -1'))).toBeLessThan(150)
    const { live, restored } = await roundTrip(() => describeTree(server, keeper.path('')))
    expect(restored).toEqual(live)
  })

  test('refuses a restore for which there is no room, and leaves the service alone', async () => {
    const { started } = await keeper.status()
    const job = await restore(server, { ids: ['keeper'] })
    expect(job.services.keeper).toMatchObject({
      status: 'failed',
      error: expect.stringMatching(/full|room/),
    })
    expect(await keeper.status()).toMatchObject({ started })
    expect(await server.namespace.run(['ls', server.paths.staging])).toBe('')
  })

  test('needs room for a package that rewrites what it has copied, unless there are reflinks', async () => {
    await shell(`printf 'empties its dump' > ../scratch/habit`)
    const noRoom = expect.stringMatching(
      /Files were changed[^]*full copy[^]*(nearly full|No space)/,
    )
    expect((await backUp(server)).services.keeper.error).toEqual(
      filesystem === 'xfs' ? null : noRoom,
    )
    expect(await keeper.status()).toMatchObject({ started: expect.any(String), error: null })
  })
})
