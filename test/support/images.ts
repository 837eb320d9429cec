import { createHash } from 'node:crypto'
import { existsSync } from 'node:fs'
import { chmod, copyFile, mkdir, mkdtemp, readFile, rename, rm } from 'node:fs/promises'
import { glob, symlink, writeFile } from 'node:fs/promises'
import { basename, join } from 'node:path'
import { hasErrno } from '../../src/core/error.ts'
import { installationRoot } from '../../src/core/installation.ts'
import { run } from '../../src/core/run.ts'
import { findArchitecture, hostArchitecture } from '../../src/package/architecture.ts'
import { debianImage } from '../../src/package/images/debian.ts'

const CACHE = join(installationRoot(), '.cache', 'test-images')
const BUSYBOX = '/bin/busybox'

/** For `pack`, which makes it on first use, so that tests never sign with the developer's key. */
export const TEST_KEY_FILE = join(CACHE, 'signing-key.pem')

const FOLDERS = ['bin', 'dev', 'etc', 'home/app', 'proc', 'root', 'run', 'sys', 'tmp', 'usr', 'var']
const FILES = {
  'etc/passwd': [
    'root:x:0:0:root:/root:/bin/sh',
    'app:x:1000:1000:app:/home/app:/bin/sh',
    'nobody:x:65534:65534:nobody:/nonexistent:/bin/false',
  ],
  'etc/group': ['root:x:0:', 'app:x:1000:', 'extra:x:2000:app', 'nogroup:x:65534:'],
}

/**
 * An image source with every busybox applet in /bin. Its users are root, nobody and app (1000),
 * who is also in the group extra (2000).
 */
export async function busyboxImage(): Promise<string> {
  const recipe = createHash('sha256')
    .update(await readFile(BUSYBOX))
    .update(JSON.stringify([FOLDERS, FILES]))
  return madeOnce(join(CACHE, `busybox-${recipe.digest('hex').slice(0, 12)}`), fillWithBusybox)
}

async function madeOnce(root: string, fill: (folder: string) => Promise<void>): Promise<string> {
  if (existsSync(root)) return `dir:${root}`

  await mkdir(CACHE, { recursive: true })
  const partial = await mkdtemp(`${root}-`)
  try {
    await fill(partial)
    await rename(partial, root)
  } catch (error) {
    await rm(partial, { recursive: true })
    // Another test file has made it in the meantime.
    if (!hasErrno(error, 'ENOTEMPTY', 'EEXIST')) throw error
  }
  return `dir:${root}`
}

async function fillWithBusybox(root: string): Promise<void> {
  if ((await readFile(BUSYBOX)).includes('/ld-linux')) {
    throw new Error(`${BUSYBOX} needs the host's libraries. Install busybox-static.`)
  }
  for (const folder of FOLDERS) await mkdir(join(root, folder), { recursive: true })
  for (const [path, lines] of Object.entries(FILES)) {
    await writeFile(join(root, path), `${lines.join('\n')}\n`)
  }
  await copyFile(BUSYBOX, join(root, 'bin/busybox'))
  for (const applet of (await run([BUSYBOX, '--list'])).trim().split('\n')) {
    if (applet !== 'busybox') await symlink('busybox', join(root, 'bin', applet))
  }
  await symlink('../bin', join(root, 'usr/bin'))
  await run(['chmod', '-R', 'a+rX', root])
  await chmod(join(root, 'tmp'), 0o1777)
}

/**
 * An image source with Debian's PostgreSQL in /usr/lib/postgresql/<major>/bin. The first call on a
 * machine takes minutes and needs the network; after it, `pack` finds the image in its cache.
 */
export async function postgresImage(): Promise<string> {
  await debianImage(['postgresql'], { arch: findArchitecture(hostArchitecture())! })
  return 'debian:postgresql'
}

/** The same with its programs on the PATH, as in the official image. Start9's SDK counts on that. */
export async function postgresOnPathImage(): Promise<string> {
  const arch = findArchitecture(hostArchitecture())!
  const { squashfs } = await debianImage(['postgresql'], { arch })
  return madeOnce(join(CACHE, 'postgres-on-path'), async (root) => {
    await run(['unsquashfs', '-quiet', '-no-progress', '-force', '-dest', root, squashfs])
    for await (const program of glob('usr/lib/postgresql/*/bin/*', { cwd: root })) {
      await symlink(`/${program}`, join(root, 'usr/local/bin', basename(program)))
    }
  })
}
