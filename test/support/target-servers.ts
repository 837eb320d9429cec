import { readlinkSync } from 'node:fs'
import { chmod, mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { run } from '../../src/core/run.ts'
import type { Namespace } from './namespace.ts'
import { findProcesses, killAll, until } from './process.ts'
import { rcloneWithS3, unpackedPackage } from './server-programs.ts'

/** The one account of every server here. Whatever passes it on must keep it as text. */
export const ACCOUNT = { user: "o'neil", password: ` -p "a'$(b)\\ #é%41 ` }

export const S3_KEYS = { id: 'croft-test', secret: 'se/cr+et-of-the-test' }

/** Where the servers run, and leave their files. A `TestServer` is one. */
interface Host {
  namespace: Namespace
  directory: string
}

interface Launch {
  port: number
  /** Run by `sh` in `home`. */
  script: string
  env?: NodeJS.ProcessEnv
}

/** A real server for backups, on the loopback of a test host. It ends with that host at the latest. */
export class TargetServer {
  readonly port: number
  /** Holds its settings. */
  readonly home: string
  /** The folder that it serves. */
  readonly folder: string
  readonly #namespace: Namespace
  readonly #launch: Launch
  /** Null while it does not run, since the kernel gives the name to the next namespace. */
  #pidNamespace: string | null = null

  constructor(namespace: Namespace, home: string, launch: Launch) {
    this.port = launch.port
    this.home = home
    this.folder = join(home, 'files')
    this.#namespace = namespace
    this.#launch = launch
  }

  async start(): Promise<this> {
    const { script, env } = this.#launch
    // Mounts made on the test host later, such as a small disk, must reach the server.
    const own = ['--mount', '--propagation=slave', '--pid', '--kill-child']
    // smbd ends its whole process group when it ends.
    const child = this.#namespace.spawn(['unshare', ...own, 'setsid', 'sh', '-ec', script], {
      cwd: this.home,
      env: { ...env, PATH: `${process.env['PATH']}:/usr/sbin` },
    })
    let output = ''
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text))
    await until(`a server on port ${this.port}`, async () => {
      if (child.exitCode !== null) throw new Error(`The server did not start:\n${output}`)
      return (await this.#namespace.run(['ss', '-Hltn', `sport = ${this.port}`])) !== ''
    })
    this.#pidNamespace = readlinkSync(`/proc/${child.pid}/ns/pid_for_children`)
    return this
  }

  /** Ends it with all its connections, as a crash would. */
  async kill(): Promise<void> {
    await killAll(() => this.#processes())
    this.#pidNamespace = null
  }

  /** Leaves its connections open and silent, as a pulled cable would. */
  freeze(): void {
    for (const pid of this.#processes()) process.kill(pid, 'SIGSTOP')
  }

  #processes(): number[] {
    const own = findProcesses((folder) => readlinkSync(`${folder}/ns/pid`) === this.#pidNamespace)
    return this.#namespace.processes().filter((pid) => own.includes(pid))
  }
}

/** OpenSSH. `ACCOUNT` signs in with its password or with the key in `<home>/id`. */
export async function startSftp(host: Host, port = 2222): Promise<TargetServer> {
  const home = await makeHome(host, 'sftp')
  await newKey(join(home, 'host'))
  await newKey(join(home, 'id'))
  const settings = [
    `ListenAddress 127.0.0.1:${port}`,
    `HostKey ${home}/host`,
    `AuthorizedKeysFile ${home}/id.pub`,
    ...['StrictModes no', 'UsePAM no', 'PidFile none', 'Subsystem sftp internal-sftp'],
  ]
  await writeFile(join(home, 'sshd.conf'), settings.join('\n'))
  const script = `${await withPackage('openssh-server', home)}
    mkdir /run/sshd
    exec /usr/sbin/sshd -D -e -f sshd.conf`
  return new TargetServer(host.namespace, home, { port, script }).start()
}

/** Samba, with the folder as the share `backups`, and as `frozen`, which is read-only. */
export async function startSmb(host: Host, port = 4445): Promise<TargetServer> {
  const home = await makeHome(host, 'smb')
  const folders = ['private dir', 'lock dir', 'state directory', 'cache directory', 'pid directory']
  const settings = [
    '[global]',
    ...['interfaces = 127.0.0.1', 'bind interfaces only = yes', `smb ports = ${port}`],
    ...['disable netbios = yes', 'load printers = no', 'log file = /run/smb.log'],
    ...[...folders, 'ncalrpc dir'].map((name) => `${name} = /run`),
    ...['[backups]', `path = ${home}/files`, 'read only = no'],
    ...['[frozen]', `path = ${home}/files`, 'read only = yes'],
  ]
  await writeFile(join(home, 'smb.conf'), settings.join('\n'))
  const script = `${await withPackage('samba', home)}
    printf '%s\\n' "$SECRET" "$SECRET" | smbpasswd -c smb.conf -s -a "$NAME"
    exec smbd --foreground --no-process-group --debug-stdout -s "$PWD/smb.conf" < /dev/null`
  const env = { NAME: ACCOUNT.user, SECRET: ACCOUNT.password }
  return new TargetServer(host.namespace, home, { port, script, env }).start()
}

/** rclone's S3 server. Each folder in its folder is a bucket, and `S3_KEYS` signs in. */
export async function startS3(host: Host, port = 9000): Promise<TargetServer> {
  const home = await makeHome(host, 's3')
  const flags = `--config= --addr=127.0.0.1:${port} --auth-key=${S3_KEYS.id},${S3_KEYS.secret}`
  const script = `exec "$PROGRAM" serve s3 ${flags} --cache-dir=cache files`
  const env = { PROGRAM: await rcloneWithS3() }
  return new TargetServer(host.namespace, home, { port, script, env }).start()
}

/** Makes a key pair, or replaces one. */
export async function newKey(file: string, passphrase = ''): Promise<void> {
  await rm(file, { force: true })
  await run(['ssh-keygen', '-q', '-t', 'ed25519', '-N', passphrase, '-f', file])
}

async function makeHome({ directory }: Host, kind: string): Promise<string> {
  const home = await mkdtemp(join(directory, `${kind}-`))
  await mkdir(join(home, 'files'))
  await chmod(home, 0o755)
  await chmod(join(home, 'files'), 0o777)
  return home
}

/** Shell lines that lay a package and the account over the machine's files, for the server alone. */
async function withPackage(name: string, home: string): Promise<string> {
  const hash = await run(['openssl', 'passwd', '-6', '-stdin'], { input: ACCOUNT.password })
  const others = (await readFile('/etc/passwd', 'utf8')).replace(/^sshd:.*\n/m, '')
  const accounts = [
    'sshd:*:60001:65534::/run/sshd:/bin/false',
    `${ACCOUNT.user}:${hash.trim()}:60002:65534::${home}/files:/bin/sh`,
  ]
  await writeFile(join(home, 'passwd'), `${others}${accounts.join('\n')}\n`)
  return `mount -n -t overlay -o 'lowerdir=${await unpackedPackage(name)}/usr:/usr' overlay /usr
    mount -n --bind passwd /etc/passwd
    mount -n -t tmpfs -o mode=755 tmpfs /run`
}
