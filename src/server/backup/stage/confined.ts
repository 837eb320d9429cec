import { run, type Command, type RunOptions } from '../../../core/run.ts'

const SCRIPT = 'mount --bind -o nosymfollow "$1" "$1" && shift && exec "$@"'

/**
 * Runs a program on files that a package can change meanwhile. No symbolic link below `root` is
 * followed, so none can lead it to the host's files. It ends with the daemon, children and all.
 */
export function runConfined(
  root: string,
  command: Command,
  options: RunOptions = {},
): Promise<string> {
  const namespaces = ['unshare', '--mount', '--pid', '--fork', '--kill-child']
  const shell = ['sh', '-c', SCRIPT, 'sh', root]
  return run(['setpriv', '--pdeathsig', 'KILL', ...namespaces, ...shell, ...command], {
    kind: 'Filesystem',
    timeout: Infinity,
    ...options,
  })
}
