import { formatTargetAddress } from '../../../core/backup/target-address.ts'
import { CroftError } from '../../../core/error.ts'
import type { ProgramOptions } from '../../../core/programs/programs.ts'
import { run } from '../../../core/run.ts'
import type { Access } from '../restic/backend.ts'
import { ENDS_WITH_PARENT, plainly } from '../restic/enclosure.ts'
import { requireProgram } from '../restic/version.ts'
import type { LocationOf, Secrets } from './location.ts'
import { t } from './messages.ts'
import { CONNECT_SECONDS, listWith, NETWORK_PATIENCE, patienceOf, type Place } from './place.ts'

/** A folder of a Windows or Samba share. restic reaches it through rclone, which calls it `target`. */
export class Smb implements Place {
  readonly address: string
  readonly patience = patienceOf(NETWORK_PATIENCE)
  readonly #location: LocationOf<'smb'>
  readonly #remote: string
  readonly #credential: string | null

  constructor(location: LocationOf<'smb'>, { credential }: Secrets) {
    this.address = formatTargetAddress(location)
    this.#location = location
    this.#remote = `target:${[location.share, location.path].filter(Boolean).join('/')}`
    this.#credential = credential
  }

  install(options: ProgramOptions): Promise<unknown> {
    return requireProgram('rclone', options)
  }

  async access(signal: AbortSignal): Promise<Access> {
    return {
      repository: `rclone:${this.#remote}`,
      options: [`rclone.program=${ENDS_WITH_PARENT.join(' ')} rclone`],
      env: await this.#settings(signal),
    }
  }

  /** rclone tells restic "not found" whatever went wrong, so only this can tell that none is there. */
  async list(signal: AbortSignal): Promise<string[]> {
    const options = { env: await this.#settings(signal), absent: /directory not found/, signal }
    const command = ['rclone', 'lsf', '--dir-slash=false', this.#remote]
    return listWith(this, command, options).catch((error: unknown) => {
      const isUnknown = /Network Name Not Found|share name cannot be found/i
      if (!isUnknown.test(CroftError.from(error).message)) throw error
      const { host, share } = this.#location
      throw new CroftError('NotFound', t('target.no-share', { host, share }), { cause: error })
    })
  }

  async #settings(signal: AbortSignal): Promise<Record<string, string>> {
    const { host, port, user } = this.#location
    const [, domain = 'WORKGROUP', name = user] = /^(.+?)\\(.+)$/.exec(user) ?? []
    const input = this.#credential
    const password = input ? await run(plainly(['rclone', 'obscure', '-']), { input, signal }) : ''
    return {
      RCLONE_CONFIG: '/dev/null',
      RCLONE_CONFIG_TARGET_TYPE: 'smb',
      RCLONE_CONFIG_TARGET_HOST: host.includes(':') ? `[${host}]` : host,
      RCLONE_CONFIG_TARGET_PORT: String(port),
      RCLONE_CONFIG_TARGET_DOMAIN: domain,
      RCLONE_CONFIG_TARGET_USER: name,
      RCLONE_CONFIG_TARGET_PASS: password.trim(),
      RCLONE_CONTIMEOUT: `${CONNECT_SECONDS}s`,
      // restic retries by itself, and ten wrong passwords in a row can lock an account.
      RCLONE_LOW_LEVEL_RETRIES: '1',
      RCLONE_RETRIES: '1',
      // With a buffer between them, restic would look idle while a slow upload goes on.
      RCLONE_BUFFER_SIZE: '0',
    }
  }
}
