import { readdir, readFile } from 'node:fs/promises'
import { join, resolve } from 'node:path'
import { mountTable } from '../../../sandbox/mounts/table.ts'

/** Where drives are mounted by hand and by desktops. */
const DRIVE_FOLDERS = ['/mnt', '/media', '/run/media']

const UNIT_FOLDERS = ['/etc/systemd/system', '/run/systemd/system']

export function isWithin(path: string, folder: string): boolean {
  return path === folder || path.startsWith(folder === '/' ? '/' : `${folder}/`)
}

/** Where something is mounted now. An automount that waits for its drive is nothing yet. */
export async function mountPoints(): Promise<string[]> {
  return (await mountTable()).filter(({ type }) => type !== 'autofs').map(({ point }) => point)
}

/** The mount point of the file system that holds `path`. */
export function mountPointOf(path: string, mounted: readonly string[]): string {
  const above = mounted.filter((point) => isWithin(path, point))
  return above.toSorted((a, b) => b.length - a.length)[0] ?? '/'
}

/** Where a drive seems to be missing above `path`, if anywhere. */
export function missingDrive(
  path: string,
  mounted: readonly string[],
  configured: readonly string[],
): string | undefined {
  const holder = mountPointOf(path, mounted)
  return [...configured, ...DRIVE_FOLDERS]
    .filter((point) => isWithin(path, point) && !isWithin(holder, point))
    .map((point) => (configured.includes(point) ? point : firstBelow(point, path)))[0]
}

function firstBelow(folder: string, path: string): string {
  return join(folder, path.slice(folder.length).split('/')[1] ?? '')
}

/** Where fstab and systemd's units want something mounted. */
export async function configuredMountPoints(): Promise<string[]> {
  const read = (file: string) => readFile(file, 'utf8').catch(() => '')
  const points = mountPointsInFstab(await read('/etc/fstab'))
  for (const folder of UNIT_FOLDERS) {
    const names = await readdir(folder).catch(() => [])
    for (const name of names.filter((unit) => unit.endsWith('.mount'))) {
      const where = /^\s*Where\s*=\s*(\/.*?)\s*$/m.exec(await read(join(folder, name)))?.[1]
      if (where) points.push(resolve(where))
    }
  }
  return points
}

export function mountPointsInFstab(fstab: string): string[] {
  const unescape = (_: string, code: string) => String.fromCharCode(parseInt(code, 8))
  return [...fstab.matchAll(/^[ \t]*[^#\s]\S*[ \t]+(\/\S*)/gm)].map(([, point = '']) =>
    resolve(point.replace(/\\([0-7]{3})/g, unescape)),
  )
}
