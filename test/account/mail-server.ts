import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { run } from '../../src/core/run.ts'
import type { Namespace } from '../support/namespace.ts'
import { until } from '../support/process.ts'

export const ACCOUNT = {
  host: '127.0.0.1',
  port: 587,
  security: 'starttls',
  from: 'Attic <attic@example.com>',
  username: 'attic',
  password: 'mail secret',
} as const

/** SMTP on a test host's loopback: STARTTLS on port 587, TLS on 465, and neither on 25. */
export class MailServer implements AsyncDisposable {
  readonly logins: { port: number; username: string; password: string }[] = []
  readonly messages: { to: string[]; raw: string }[] = []
  readonly #folder: string

  private constructor(folder: string) {
    this.#folder = folder
  }

  /** Its certificate is for 127.0.0.1 alone. */
  static async create(): Promise<MailServer> {
    const folder = await mkdtemp(join(tmpdir(), 'croft-mail-'))
    const key = ['-newkey', 'ed25519', '-nodes', '-keyout', 'key.pem']
    const name = ['-subj', '/CN=Test mail', '-addext', 'subjectAltName=IP:127.0.0.1']
    await run(['openssl', 'req', '-x509', ...key, ...name, '-out', 'cert.pem'], { cwd: folder })
    return new MailServer(folder)
  }

  /** Makes a server trust it. */
  get env(): NodeJS.ProcessEnv {
    return { NODE_EXTRA_CA_CERTS: join(this.#folder, 'cert.pem') }
  }

  /** It ends with the namespace. */
  async listen(namespace: Namespace): Promise<void> {
    const program = join(import.meta.dirname, 'programs/smtp.ts')
    const { username, password } = ACCOUNT
    const child = namespace.spawn([process.execPath, program, this.#folder, username, password])
    let listening = false
    createInterface(child.stdout).on('line', (line) => {
      listening = true
      const { login, message } = JSON.parse(line)
      if (login) this.logins.push(login)
      if (message) this.messages.push(message)
    })
    await until('the mail server', () => listening)
  }

  [Symbol.asyncDispose](): Promise<void> {
    return rm(this.#folder, { recursive: true })
  }
}
