import { mkdir, readdir, stat, symlink, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { scratchFolder } from '../../test/support/scratch.ts'
import { claimDataDirectory, requireState } from './data-directory.ts'

it('makes a private folder, and refuses a second daemon under any name for it', async () => {
  const folder = await scratchFolder()
  const { paths, lock } = await claimDataDirectory(join(folder, 'new/data'))
  expect((await stat(paths.data)).mode & 0o777).toBe(0o700)

  await symlink(paths.data, join(folder, 'link'))
  await expect(claimDataDirectory(join(folder, 'link'))).rejects.toThrow('Another Croft server')
  await lock.release()
  await (await claimDataDirectory(paths.data)).lock.release()
})

it.each(['thesis.tex', 'lock', 'state.db'])('leaves a folder alone that holds %s', async (name) => {
  const folder = await scratchFolder()
  await writeFile(join(folder, name), '')
  await expect(claimDataDirectory(folder)).rejects.toThrow('not Croft’s')
  expect(await readdir(folder)).toEqual([name])
})

it.each(['packages', 'snapshots'] as const)('does not start afresh over %s', async (name) => {
  const { paths, lock } = await claimDataDirectory(await scratchFolder())
  await lock.release()
  await mkdir(paths[name])
  await requireState(paths)

  await writeFile(join(paths[name], 'notes'), '')
  await expect(requireState(paths)).rejects.toThrow('state.db is missing')
})
