import { stat } from 'node:fs/promises'
import { CroftError, hasErrno } from '../../core/error.ts'
import { withTarget } from '../connect.ts'
import { t } from './messages.ts'
import { sideload } from '../sideload.ts'
import type { Target } from '../target.ts'
import { choicesOf } from './choices.ts'
import { announce, askFirst, type InstallOptions } from './conversation.ts'

export async function installFile(
  target: Target,
  file: string,
  options: InstallOptions,
): Promise<void> {
  const size = await sizeOf(file)
  if (size === null) throw new CroftError('NotFound', t('install.no-file', { file }))
  const { PackageFile } = await import('../../package/package-file.ts')
  const { id, title, version, satisfies } = (await PackageFile.open(file)).manifest

  await withTarget(target, async (client) => {
    const previous = await client.call('package.installed-version', { id })
    const change = { id, title, version, previous, satisfies }
    await askFirst(client, change, options)
    await sideload(client, { id, file, size, ...choicesOf(options) })
    await announce(client, target, change)
  })
}

/** Null unless there is a regular file. */
async function sizeOf(file: string): Promise<number | null> {
  const stats = await stat(file).catch((error: unknown) => {
    if (hasErrno(error, 'ENOENT', 'ENOTDIR')) return null
    throw error
  })
  return stats?.isFile() ? stats.size : null
}
