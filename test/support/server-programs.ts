import { existsSync } from 'node:fs'
import { mkdir, mkdtempDisposable, readdir, rename } from 'node:fs/promises'
import { join } from 'node:path'
import { installationRoot } from '../../src/core/installation.ts'
import { isOnPath } from '../../src/core/programs/programs.ts'
import { run } from '../../src/core/run.ts'

const CACHE = join(installationRoot(), '.cache/servers')
const SLOWLY = { timeout: 600_000 }

/**
 * A folder with the files of a Debian package, and of what it needs that this machine lacks. They
 * are only unpacked, since installing sshd or Samba would start it and open its port.
 */
export async function unpackedPackage(name: string): Promise<string> {
  const folder = join(CACHE, name)
  if (existsSync(folder)) return folder
  await mkdir(CACHE, { recursive: true })
  await using scratch = await mkdtempDisposable(`${folder}-`)
  const plan = await run(['apt-get', 'install', '--simulate', '--no-install-recommends', name])
  const names = [...plan.matchAll(/^Inst (\S+)/gm)].map(([, missing]) => missing!)
  await run(['apt-get', 'download', ...new Set([name, ...names])], { cwd: scratch.path, ...SLOWLY })
  const root = join(scratch.path, 'root')
  for (const file of await readdir(scratch.path)) {
    await run(['dpkg', '--extract', join(scratch.path, file), root])
  }
  await rename(root, folder).catch((error: unknown) => {
    // Another test file may have been quicker.
    if (!existsSync(folder)) throw error
  })
  return folder
}

/** An rclone that has `serve s3`, which came with version 1.65. Debian 12's is older. */
export async function rcloneWithS3(): Promise<string> {
  const help = await run(['rclone', 'serve', '--help']).catch(() => '')
  if (/^\s+s3\s/m.test(help)) return 'rclone'
  const prefix = join(CACHE, 'rclone')
  const program = join(prefix, 'bin/rclone')
  if (existsSync(program)) return program
  if (!(await isOnPath('micromamba'))) {
    throw new Error(
      'The S3 tests need rclone 1.65 or newer, or micromamba to fetch it. Install one.',
    )
  }
  await run(
    ['micromamba', 'create', '-y', '-p', prefix, '-c', 'conda-forge', 'rclone>=1.65'],
    SLOWLY,
  )
  return program
}
