import type { Command } from '../../../core/run.ts'

/**
 * Covered by a tmpfs that only one run sees. Keys and temporary files thus need no room on a disk,
 * and are gone with the run, however it ends.
 */
export const PRIVATE_FOLDER = '/run/croft'

export const HELD_FOLDER = '/proc/self/fd/3'

/** A copy of standard error for ssh. restic would relay its words, but can end before it has. */
export const SHARED_STDERR = 9

export const ENDS_WITH_PARENT = ['setpriv', '--pdeathsig', 'KILL'] as const

/** The rest of the daemon's environment could redirect restic, or lend it credentials. */
const INHERITED = /^(PATH|SSL_CERT_(FILE|DIR)|(HTTPS?|NO)_PROXY|(https?|no)_proxy)$/

/** For a short question to restic or rclone, which reaches no target. */
export function plainly(command: Command): Command {
  return ['env', '--ignore-environment', `PATH=${process.env['PATH'] ?? ''}`, ...command]
}

export interface Enclosure {
  env?: Record<string, string> | undefined
  files?: Record<string, string> | undefined
  /** The host name that the program sees. */
  hostname?: string | undefined
  /** The working directory, in which no symbolic link can be followed. */
  source?: string | undefined
}

export interface Invocation {
  command: Command
  env: NodeJS.ProcessEnv
}

/** `command`, in mount and host-name namespaces of its own. No value becomes part of the script. */
export function enclose(command: readonly string[], enclosure: Enclosure): Invocation {
  const { files = {}, hostname, source } = enclosure
  const script = [
    `mkdir -p ${PRIVATE_FOLDER}`,
    `mount -n -t tmpfs -o mode=0700,nosuid,nodev croft ${PRIVATE_FOLDER}`,
    ...Object.keys(files).flatMap((name) => [
      `printf %s "$CROFT_FILE_${name}" > ${PRIVATE_FOLDER}/${name}`,
      `chmod 700 ${PRIVATE_FOLDER}/${name}`,
    ]),
    ...(hostname ? ['echo "$CROFT_HOSTNAME" > /proc/sys/kernel/hostname'] : []),
    // A package could swap a folder for a link, and so have the host's files backed up as its own.
    ...(source ? ['mount -n --bind -o nosymfollow "$CROFT_SOURCE" "$CROFT_SOURCE"'] : []),
    'cd "${CROFT_SOURCE:-/}"',
    `exec "$@" ${SHARED_STDERR}>&2`,
  ].join('\n')
  // As a slave, the namespace lets go of what the host unmounts in the meantime.
  const unshare = ['unshare', '--mount', '--uts', '--propagation', 'slave']
  return {
    command: [...ENDS_WITH_PARENT, ...unshare, 'sh', '-ec', script, 'sh', ...command],
    env: {
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => INHERITED.test(name))),
      ...Object.fromEntries(
        Object.entries(files).map(([name, text]) => [`CROFT_FILE_${name}`, text]),
      ),
      ...enclosure.env,
      CROFT_HOSTNAME: hostname,
      CROFT_SOURCE: source,
      HOME: PRIVATE_FOLDER,
      TMPDIR: PRIVATE_FOLDER,
      TZ: 'UTC',
    },
  }
}
