import { existsSync } from 'node:fs'
import { run, type Command } from '../../core/run.ts'

/** Copies a folder with its owners, modes, times, extended attributes, hard links and holes. */
export async function copyTree(
  from: string,
  to: string,
  { reflink, signal }: { reflink: 'always' | 'never'; signal?: AbortSignal },
): Promise<void> {
  // A dependent may be writing here. On a `nosymfollow` mount, a folder that it swaps for a
  // symbolic link cannot lead `cp` out to the host's files.
  const bind = 'mount --bind -o nosymfollow "$1" "$1"'
  // With `--archive` alone, an attribute that cannot be copied is dropped in silence.
  const copy = 'cp --archive --preserve=xattr --reflink="$3" -T "$1" "$2"'
  const script = `${bind} && exec ${copy}`
  await slowly(['unshare', '--mount', 'sh', '-c', script, 'sh', from, to, reflink], signal)
}

/** Unlike Node's, this `rm` walks by descriptor, so no symbolic link can race it out of the tree. */
export async function removeTree(path: string): Promise<void> {
  if (existsSync(path)) await slowly(['rm', '--recursive', '--force', '--one-file-system', path])
}

/** The bytes that a folder takes on the disk. */
export async function sizeOfTree(path: string, signal?: AbortSignal): Promise<number> {
  if (!existsSync(path)) return 0
  return Number.parseInt(await slowly(['du', '--summarize', '--block-size=1', path], signal))
}

export async function syncFileSystem(path: string): Promise<void> {
  await slowly(['sync', '--file-system', path])
}

/** For work as long as the data is large. It must not outlive the daemon and race the next one. */
function slowly(command: Command, signal?: AbortSignal): Promise<string> {
  return run(['setpriv', '--pdeathsig', 'KILL', ...command], {
    kind: 'Filesystem',
    timeout: Infinity,
    signal,
  })
}
