import { formatTargetAddress } from '../../../core/backup/target-address.ts'
import { CroftError } from '../../../core/error.ts'
import { ensurePrograms, type ProgramOptions } from '../../../core/programs/programs.ts'
import type { Access } from '../restic/backend.ts'
import { ENDS_WITH_PARENT, PRIVATE_FOLDER, SHARED_STDERR } from '../restic/enclosure.ts'
import type { LocationOf, Secrets } from './location.ts'
import { t } from './messages.ts'
import { CONNECT_SECONDS, listWith, NETWORK_PATIENCE, patienceOf, type Place } from './place.ts'

const SSH = `${PRIVATE_FOLDER}/ssh`

/** A folder on a server that speaks SFTP. ssh knows that server as `target`. */
export class Sftp implements Place {
  readonly address: string
  readonly patience = patienceOf(NETWORK_PATIENCE)
  readonly #path: string
  readonly #access: Access

  constructor(location: LocationOf<'sftp'>, { credential, privateKey }: Secrets) {
    this.address = formatTargetAddress(location)
    // sftp must not take it for an option.
    this.#path = location.path.startsWith('/') ? location.path : `./${location.path}`
    const ssh = [...ENDS_WITH_PARENT, 'ssh', `-F${PRIVATE_FOLDER}/config`, '-oBatchMode=no']
    this.#access = {
      repository: `sftp:target:${this.#path}`,
      options: [`sftp.command=${SSH} -s target sftp`],
      // Before version 8.4, ssh asks a program only if there is a display.
      env: { SSH_ASKPASS: `${PRIVATE_FOLDER}/ask`, SSH_ASKPASS_REQUIRE: 'force', DISPLAY: 'none' },
      files: {
        ssh: `#!/bin/sh\nexec ${ssh.join(' ')} "$@" 2>&${SHARED_STDERR}\n`,
        ask: `#!/bin/sh\nexec cat ${PRIVATE_FOLDER}/credential\n`,
        config: sshConfig(location, privateKey !== null),
        hosts: `target ${location.hostKey}\n`,
        credential: `${credential ?? ''}\n`,
        key: privateKey ?? '',
      },
    }
  }

  install(options: ProgramOptions): Promise<void> {
    return ensurePrograms(['ssh'], options)
  }

  access(): Promise<Access> {
    return Promise.resolve(this.#access)
  }

  async list(signal: AbortSignal): Promise<string[]> {
    const { env, files } = this.#access
    const batch = `@cd ${quoted(this.#path)}\n@ls -1\n`
    const command = ['sftp', '-S', SSH, '-b', `${PRIVATE_FOLDER}/batch`, 'target']
    const absent =
      /^(stat remote|realpath .*|Couldn't (canonicalize|stat remote file)): No such file/
    return listWith(this, command, { env, files: { ...files, batch }, absent, signal })
  }
}

/** All that ssh is told: given this file, it reads neither the machine's nor root's. */
export function sshConfig({ host, port, user }: LocationOf<'sftp'>, hasKey: boolean): string {
  return [
    `HostName ${quoted(host.replaceAll('%', '%%'))}`,
    `Port ${port}`,
    `User ${quoted(user)}`,
    'HostKeyAlias target',
    `UserKnownHostsFile ${PRIVATE_FOLDER}/hosts`,
    'GlobalKnownHostsFile /dev/null',
    'StrictHostKeyChecking yes',
    'CheckHostIP no',
    'UpdateHostKeys no',
    `PreferredAuthentications ${hasKey ? 'publickey' : 'password,keyboard-interactive'}`,
    `IdentityFile ${hasKey ? `${PRIVATE_FOLDER}/key` : 'none'}`,
    'IdentitiesOnly yes',
    'NumberOfPasswordPrompts 1',
    `ConnectTimeout ${CONNECT_SECONDS}`,
    // Also leaves out the server's banner, whose words could pass for an error.
    'LogLevel ERROR',
    '',
  ].join('\n')
}

/** ssh reads no key that has Windows' line ends or lacks the last one, as a pasted key often does. */
export function tidyPrivateKey(text: string): string {
  const lines = text.split(/[\r\n]/).map((line) => line.trim())
  // The one empty line that belongs in a key follows the headers of an encrypted one.
  const tidy = lines
    .filter(Boolean)
    .join('\n')
    .replace(/^DEK-Info:.*\n/m, '$&\n')
  const key = /-----BEGIN ([A-Z ]*PRIVATE KEY)-----\n[^\0]+?\n-----END \1-----/.exec(tidy)
  if (!key) throw new CroftError('ParseSshKey', t('target.bad-key'))
  return `${key[0]}\n`
}

function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`
}
