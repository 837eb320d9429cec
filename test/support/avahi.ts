import { once } from 'node:events'
import { glob, mkdtemp, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Namespace } from './namespace.ts'
import { until } from './process.ts'
import { unpackedPackage } from './server-programs.ts'

/** In a mount namespace of its own, it gets the account and the folder that installing would make. */
const LAUNCH = `
mount -t tmpfs scratch /run
mount --bind "$0/passwd" /etc/passwd
mount --bind "$0/group" /etc/group
exec "$1" --file "$0/avahi.conf" --no-drop-root --no-chroot --no-rlimits --debug`

export interface Avahi extends AsyncDisposable {
  /** All that it has logged. */
  log(): string
}

/** Debian's avahi-daemon on a test host. Resolves once it has settled on a name. */
export async function startAvahi(
  namespace: Namespace,
  scratch: string,
  name: string,
): Promise<Avahi> {
  const root = await unpackedPackage('avahi-daemon')
  const folder = await mkdtemp(join(scratch, 'avahi-'))
  await writeFile(join(folder, 'passwd'), 'avahi:x:0:0::/:/bin/false\n')
  await writeFile(join(folder, 'group'), 'avahi:x:0:\n')
  await writeFile(join(folder, 'avahi.conf'), `[server]\nhost-name=${name}\nenable-dbus=no\n`)

  const libraries = await Array.fromAsync(glob(join(root, '{,usr/}lib/*-linux-gnu')))
  const program = join(root, 'usr/sbin/avahi-daemon')
  const daemon = namespace.spawn(['unshare', '--mount', 'sh', '-ec', LAUNCH, folder, program], {
    env: { LD_LIBRARY_PATH: libraries.join(':') },
  })
  const exited = once(daemon, 'exit')
  let log = ''
  daemon.stderr.setEncoding('utf8').on('data', (text) => (log += text))
  await until('Avahi to start', () => {
    if (daemon.exitCode !== null) throw new Error(`Avahi has ended:\n${log}`)
    return log.includes('Server startup complete')
  })
  return {
    log: () => log,
    async [Symbol.asyncDispose]() {
      daemon.kill()
      await exited
    },
  }
}
