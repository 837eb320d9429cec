import { fork, type ChildProcess } from 'node:child_process'
import { addAbortListener, once } from 'node:events'
import { join } from 'node:path'
import { CroftError, hasErrno } from '../../../core/error.ts'
import { currentLocale } from '../../../core/i18n/locale.ts'
import { installationRoot } from '../../../core/installation.ts'
import { t } from '../messages.ts'
import type { Order, Report, Request } from './protocol.ts'

/** How long a packer may take to clean up once it has been hung up on. */
const GRACE = 10_000
const OUTPUT_TAIL = 2000

type Outcome = Extract<Report, { type: 'done' | 'failed' }>

export interface SpawnOptions {
  /** Added to this process's environment. */
  env: NodeJS.ProcessEnv
  signal: AbortSignal
  onReport: (report: Exclude<Report, Outcome>) => void
}

/** Has a job done in a process of its own. When this settles, nothing that it started still runs. */
export async function spawnPacker(request: Request, options: SpawnOptions): Promise<unknown> {
  const { signal } = options
  signal.throwIfAborted()
  const packer = fork(join(installationRoot(), 'dist/cli/packer.js'), {
    env: { ...process.env, ...options.env },
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    // A group of its own can be killed as a whole, and gets no Ctrl-C from the daemon's terminal.
    detached: true,
  })
  await once(packer, 'spawn')

  using stack = new DisposableStack()
  // A packer that was killed could not end the programs that it had started.
  stack.defer(() => killGroup(packer))
  const hangUp = (): void => {
    if (packer.connected) packer.disconnect()
    if (!stack.disposed) stack.use(setTimeout(() => killGroup(packer), GRACE))
  }
  stack.use(addAbortListener(signal, hangUp))

  let output = ''
  packer.stderr?.setEncoding('utf8').on('data', (text: string) => {
    output = (output + text).slice(-OUTPUT_TAIL)
  })
  let outcome = null as Outcome | null
  packer.on('message', (report: Report) => {
    if (report.type === 'progress' || report.type === 'notice') return options.onReport(report)
    outcome = report
    hangUp()
  })
  // If this cannot be sent the packer has ended, and how it did says more.
  packer.send({ ...request, locale: currentLocale() } satisfies Order, () => undefined)
  await once(packer, 'exit')

  signal.throwIfAborted()
  if (outcome?.type === 'done') return outcome.output
  if (outcome) throw CroftError.fromWire(outcome.error)
  if (packer.signalCode === 'SIGKILL') throw new CroftError('Pack', t('build.killed'))
  const status = packer.signalCode ?? String(packer.exitCode)
  throw new CroftError('Pack', t('build.crashed', { status, output }).trim())
}

function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(-pid, 'SIGKILL')
  } catch (error) {
    if (!hasErrno(error, 'ESRCH')) throw error
  }
}
