import { existsSync } from 'node:fs'
import { access, constants } from 'node:fs/promises'
import { delimiter, isAbsolute, join } from 'node:path'
import { untilAborted } from '../abort.ts'
import { CroftError } from '../error.ts'
import { run } from '../run.ts'
import { t } from './messages.ts'

/** Programs and files that only some features need, with Debian packages that bring no service. */
const PACKAGES = {
  '/usr/share/keyrings/debian-archive-keyring.gpg': 'debian-archive-keyring',
  buildah: 'buildah',
  conntrack: 'conntrack',
  ip: 'iproute2',
  mksquashfs: 'squashfs-tools',
  mmdebstrap: 'mmdebstrap',
  nft: 'nftables',
  rclone: 'rclone',
  restic: 'restic',
  skopeo: 'skopeo',
  ssh: 'openssh-client',
  unsquashfs: 'squashfs-tools',
  wg: 'wireguard-tools',
  'wireguard-go': 'wireguard-go',
} as const

export type Program = keyof typeof PACKAGES

export interface ProgramOptions {
  signal?: AbortSignal | undefined
  /** Hears what is about to be installed. */
  onNotice?: ((text: string) => void) | undefined
}

const LOCK_SECONDS = 300
const INSTALL = ['install', '--yes', '--no-install-recommends', '--no-remove']

/** Out of reach of Ctrl-C, and with a shell to take its output should this process end first. */
const DETACHED = [
  'setsid',
  '--wait',
  'sh',
  '-c',
  'said=$("$@" 2>&1) || ! printf %s "$said" >&2',
  'sh',
] as const

/** apt refuses to download for two callers at once. */
let queue: Promise<unknown> = Promise.resolve()

/** Installs those that are missing, as root on a system with apt. Elsewhere it says how to. */
export async function ensurePrograms(
  programs: readonly Program[],
  { signal = new AbortController().signal, onNotice }: ProgramOptions = {},
): Promise<void> {
  if ((await missingPackages(programs)).length === 0) return
  const installed = queue.then(async () => {
    signal.throwIfAborted()
    const packages = await missingPackages(programs)
    if (packages.length > 0) await install(packages, onNotice)
  })
  queue = installed.catch(() => undefined)
  // An interrupted dpkg leaves the machine needing repair, so a cancelled caller only stops waiting.
  await untilAborted(installed, signal)
}

export async function isOnPath(program: string): Promise<boolean> {
  for (const folder of (process.env['PATH'] ?? '').split(delimiter)) {
    try {
      await access(join(folder, program), constants.X_OK)
      return true
    } catch {
      // It may be in the next one.
    }
  }
  return false
}

async function missingPackages(programs: readonly Program[]): Promise<string[]> {
  const missing = new Set<string>()
  for (const program of programs) {
    const found = isAbsolute(program) ? existsSync(program) : await isOnPath(program)
    if (!found) missing.add(PACKAGES[program])
  }
  return [...missing]
}

async function install(names: string[], onNotice: ProgramOptions['onNotice']): Promise<void> {
  const packages = names.join(' ')
  if (!(await isOnPath('apt-get'))) {
    throw new CroftError('NotFound', t('programs.no-apt', { packages }))
  }
  const command = `apt-get install --no-install-recommends ${packages}`
  if (process.getuid?.() !== 0) {
    throw new CroftError('NotFound', t('programs.not-root', { packages, command }))
  }

  onNotice?.(t('programs.installing', { packages }))
  try {
    await apt([...INSTALL, ...names]).catch(async () => {
      // The lists may be old. One broken source fails an update, though the others may serve.
      await apt(['update']).catch(() => undefined)
      await apt([...INSTALL, ...names])
    })
  } catch (cause) {
    const reason = CroftError.from(cause).message
    throw new CroftError('Unknown', t('programs.failed', { packages, command, reason }), { cause })
  }
}

function apt(args: string[]): Promise<string> {
  const options = ['-qq', `-oDPkg::Lock::Timeout=${LOCK_SECONDS}`, '-oDpkg::Use-Pty=0']
  const env = {
    DEBIAN_FRONTEND: 'noninteractive',
    // Where needrestart is installed, it would restart the machine's services, Croft among them.
    NEEDRESTART_SUSPEND: '1',
    // A cancelled caller may remove its own while apt goes on.
    TMPDIR: undefined,
  }
  return run([...DETACHED, 'apt-get', ...options, ...args], { env, cwd: '/', timeout: Infinity })
}
