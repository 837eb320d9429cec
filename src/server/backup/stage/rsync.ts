import type { CopyRequest } from '../../../sandbox/agent/rsync/protocol.ts'
import { runConfined } from './confined.ts'

const FAITHFULLY = [
  ...['--links', '--hard-links', '--sparse', '--modify-window=-1'],
  ...['--perms', '--owner', '--group', '--numeric-ids', '--times', '--acls', '--xattrs'],
]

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

/** The bytes in the files that a copy selects. */
export async function sizeOf(
  root: string,
  copy: CopyRequest,
  signal: AbortSignal,
): Promise<number> {
  const options = ['--links', '--dry-run', '--stats', '--no-human-readable']
  const statistics = await rsync(root, copy, options, signal)
  return Number(/^Total file size: (\d+)/m.exec(statistics)?.[1] ?? Infinity)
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
