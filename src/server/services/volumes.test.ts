import { chmod, mkdir, readdir, readFile, rename, stat, symlink } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { scratchFolder } from '../../../test/support/scratch.ts'
import { pathsFor } from '../paths.ts'
import { Volumes } from './volumes.ts'

it('makes volumes that any user can enter, and then leaves their mode to the package', async () => {
  const umask = process.umask(0o077)
  onTestFinished(() => void process.umask(umask))
  const volumes = new Volumes(pathsFor(await scratchFolder()), 'db')
  const { main } = await volumes.create(['main'])
  expect((await stat(main!)).mode & 0o777).toBe(0o755)

  await chmod(main!, 0o700)
  await volumes.create(['main'])
  expect((await stat(main!)).mode & 0o777).toBe(0o700)
})

it.each(['volumes', 'snapshots', 'volumes/db', 'volumes/db/data', 'volumes/db/data/main'])(
  'refuses to move data when %s is a symbolic link',
  async (name) => {
    const paths = pathsFor(await scratchFolder())
    const volumes = new Volumes(paths, 'db')
    await mkdir(paths.snapshots)
    await volumes.create(['main'])
    await volumes.requireMovable()

    const [folder, elsewhere] = [join(paths.data, name), join(paths.data, 'elsewhere')]
    await rename(folder, elsewhere)
    await symlink(elsewhere, folder)
    await expect(volumes.requireMovable()).rejects.toThrow(`${folder} is a mount point or`)
  },
)

it.each([0, 1, 2, 3, 4])(
  'takes back a rollback that was cut short after %i moves',
  async (count) => {
    const paths = pathsFor(await scratchFolder())
    const volumes = new Volumes(paths, 'db')
    await mkdir(paths.snapshots)
    await volumes.create([])
    await volumes.setDataVersion('earlier')
    await volumes.moveTo('db.point')
    await volumes.create([])
    await volumes.setDataVersion('newer')

    const moves = [
      () => volumes.moveTo('db.aside'),
      () => volumes.moveFrom('db.point'),
      // Those of an undo that was itself cut short.
      () => volumes.moveTo('db.point'),
      () => volumes.moveFrom('db.aside'),
    ]
    for (const move of moves.slice(0, count)) await move()
    await volumes.returnTo('db.aside', 'db.point')

    expect(await volumes.dataVersion()).toBe('newer')
    expect(await readdir(paths.snapshots)).toEqual(['db.point'])
    expect(await readFile(join(paths.snapshots, 'db.point/data-version'), 'utf8')).toBe('earlier')
  },
)
