import type { CopyRequest } from '../../../sandbox/agent/rsync/protocol.ts'
import { runConfined } from './confined.ts'

const BLOCK = 4096

const FAITHFULLY = [
  ...['--links', '--hard-links', '--sparse', '--modify-window=-1'],
  ...['--perms', '--owner', '--group', '--numeric-ids', '--times', '--acls', '--xattrs'],
]

const COUNTING = ['--links', '--dry-run', '--stats', '--no-human-readable']

export async function copyFolder(
  root: string,
  copy: CopyRequest,
  signal: AbortSignal,
): Promise<void> {
  await rsync(root, copy, FAITHFULLY, signal)
}

/** The same, but each file gets a second name in place of a copy. */
export async function linkFolder(
  root: string,
  copy: CopyRequest,
  signal: AbortSignal,
): Promise<void> {
  await rsync(root, copy, [...FAITHFULLY, `--link-dest=${copy.from}`], signal)
}

/** `linkFolder` for a copy that excludes nothing, into an empty folder, at ten times its speed. */
export async function linkAll(root: string, copy: CopyRequest, signal: AbortSignal): Promise<void> {
  await runConfined(root, ['cp', '--archive', '--link', `${copy.from}/.`, copy.to], { signal })
}

/** The room that a copy can take. However small a file is, it fills a block. */
export async function sizeOf(
  root: string,
  copy: CopyRequest,
  signal: AbortSignal,
): Promise<number> {
  if (copy.exclude.length === 0) {
    const du = async (unit: string): Promise<number> =>
      Number.parseInt(
        await runConfined(root, ['du', '--summarize', unit, `${copy.from}/.`], { signal }),
      )
    const [bytes, files] = await Promise.all([du('--bytes'), du('--inodes')])
    return bytes + files * BLOCK
  }
  const statistics = await rsync(root, copy, COUNTING, signal)
  const figure = (line: RegExp): number => Number(line.exec(statistics)?.[1] ?? Infinity)
  return figure(/^Total file size: (\d+)/m) + figure(/^Number of files: (\d+)/m) * BLOCK
}

/** Whether a copy selects any file in `subfolder` of its source. */
export async function reachesInto(
  root: string,
  copy: CopyRequest,
  subfolder: string,
  signal: AbortSignal,
): Promise<boolean> {
  if (subfolder === '') return true
  const literal = subfolder.replace(/[*?[\\]/g, '\\$&')
  // The first pattern that matches decides, and a plus makes it select.
  const exclude = [...copy.exclude, `+ /${literal}/***`, '+ */', '*']
  const statistics = await rsync(root, { ...copy, exclude, delete: false }, COUNTING, signal)
  return /^Number of files: .*\breg: /m.test(statistics)
}

function rsync(
  root: string,
  copy: CopyRequest,
  options: string[],
  signal: AbortSignal,
): Promise<string> {
  const selection = [
    ...['--recursive', '--info=nonreg0'],
    ...(copy.delete ? ['--delete-after'] : []),
    ...copy.exclude.map((pattern) => `--exclude=${pattern}`),
  ]
  const folders = [`${copy.from}/`, `${copy.to}/`]
  return runConfined(root, ['rsync', ...options, ...selection, ...folders], { signal })
}
