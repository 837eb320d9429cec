import { existsSync } from 'node:fs'
import { chmod, lstat, mkdir, readFile, readlink } from 'node:fs/promises'
import { join } from 'node:path'
import { COPY_SOCKET } from './agent/rsync/protocol.ts'
import { listFolder, unlessGone } from './files.ts'
import { INSIDE } from './layout.ts'
import { bind, overlay, tmpfs } from './mounts/filesystems.ts'
import { MountGuard } from './mounts/guard.ts'
import type { Site } from './site.ts'
import type { Limits } from './spec.ts'
import { Tree } from './tree.ts'

/** What the host's programs need from outside /usr. None of it is secret. */
const FROM_HOST = [
  ...['/bin', '/sbin', '/lib', '/lib64'],
  ...['/etc/alternatives', '/etc/ld.so.cache'],
  ...['/etc/ssl/certs', '/etc/pki/ca-trust/extracted', '/etc/ca-certificates/extracted'],
]

const FOLDERS = ['/dev', '/proc', '/sys', '/mnt', '/root', '/var/lib']

const HOST_RSYNC = '/usr/bin/rsync'

/** The real one, unless the daemon offers to do its work. */
const RSYNC = `#!/bin/sh
[ -S ${INSIDE.sockets}/${COPY_SOCKET} ] && exec ${INSIDE.node} ${INSIDE.croft}/rsync.cjs "$@"
exec ${INSIDE.realRsync} "$@"
`

/** False for a sandbox that an earlier release made, whose rsync is always the real one. */
export function relaysCopies({ paths }: Site): boolean {
  return existsSync(join(paths.run, 'layer', INSIDE.croft, 'rsync.cjs'))
}

/**
 * Mounts a sandbox's root on the host: a tmpfs of its own, with the host's programs in it.
 *
 * What is the host's is read-only here already. The kernel locks that as runc copies the mounts
 * into the user namespace, whereas the sandbox could undo whatever runc itself made read-only.
 */
export async function stageRoot(site: Site, hostname: string, limits: Limits): Promise<MountGuard> {
  const { paths, firstId } = site
  const path = join(paths.run, 'root')
  await mkdir(path)
  const size = Math.floor(limits.memory / 2)
  const options = [
    `size=${size}`,
    'mode=755',
    `uid=${firstId}`,
    `gid=${firstId}`,
    'nosuid',
    'nodev',
  ]

  await using undo = new AsyncDisposableStack()
  const guard = undo.use(await MountGuard.mount(tmpfs(options), path, 'read-write'))
  const root = new Tree(path, firstId)
  await writeSkeleton(root, site, hostname)
  await mountUsr(root, site)
  for (const shared of FROM_HOST) await shareFromHost(root, shared)
  await bind(paths.sockets).mount(await root.folder(INSIDE.sockets), 'read-only')
  undo.move()
  return guard
}

async function writeSkeleton(root: Tree, { spec }: Site, hostname: string): Promise<void> {
  const forPackage = [INSIDE.volumes, INSIDE.assets, INSIDE.images, INSIDE.subcontainers]
  for (const folder of [...FOLDERS, ...forPackage]) await root.folder(folder)
  for (const folder of ['/tmp', '/var/tmp']) await root.folder(folder, 0o1777)
  await root.link('/var/run', '../run')
  await root.link('/etc/mtab', '../proc/self/mounts')

  await root.file('/etc/hostname', `${hostname}\n`)
  await root.file('/etc/hosts', `127.0.0.1 localhost\n::1 localhost\n127.0.1.1 ${hostname}\n`)
  await root.file('/etc/resolv.conf', `nameserver ${spec.nameserver}\n`)
  await root.file('/etc/nsswitch.conf', 'passwd: files\ngroup: files\nhosts: files dns\n')
  await root.file('/etc/passwd', 'root:x:0:0::/root:/bin/sh\nnobody:x:65534:65534::/:/bin/false\n')
  await root.file('/etc/group', 'root:x:0:\nnogroup:x:65534:\n')
  for (const [id, image] of Object.entries(spec.contents.images)) {
    await root.file(`${INSIDE.images}/${id}.json`, image.metadata)
    await root.file(`${INSIDE.images}/${id}.env`, image.env)
  }
}

/** The host's /usr under a layer of ours. An upgrade of Croft does not change what is bound here. */
async function mountUsr(root: Tree, { host, paths }: Site): Promise<void> {
  const { guestDir, program } = host.helper
  const scripts = (await listFolder(guestDir)).filter((name) => name.endsWith('.cjs'))
  const programs = {
    [INSIDE.helper]: program,
    [INSIDE.node]: process.execPath,
    [`${INSIDE.croft}/mount`]: existsSync('/usr/bin/mount') ? '/usr/bin/mount' : '/bin/mount',
    ...(existsSync(HOST_RSYNC) && { [INSIDE.realRsync]: HOST_RSYNC }),
  }

  const layer = new Tree(join(paths.run, 'layer'), 0)
  await mkdir(layer.root)
  await chmod(layer.root, 0o755)
  await layer.folder(INSIDE.javascript)
  await layer.link('/usr/bin/mount', 'start-container')
  await layer.file(HOST_RSYNC, RSYNC, 0o755)
  for (const point of Object.keys(programs)) await layer.file(point)
  for (const name of scripts) {
    await layer.file(`${INSIDE.croft}/${name}`, await readFile(join(guestDir, name)))
  }

  await overlay(layer.root, ['usr', '/usr']).mount(await root.folder('/usr'), 'read-only')
  for (const [point, source] of Object.entries(programs)) {
    await bind(source).mount(join(root.root, point), 'read-only')
  }
}

async function shareFromHost(root: Tree, path: string): Promise<void> {
  const status = await unlessGone(lstat(path))
  if (status?.isSymbolicLink()) await root.link(path, await readlink(path))
  else if (status?.isFile()) await root.file(path, await readFile(path))
  else if (status?.isDirectory()) await bind(path).mount(await root.folder(path), 'read-only')
}
