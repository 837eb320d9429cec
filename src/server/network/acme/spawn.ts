import { fork } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { installationRoot } from '../../../core/installation.ts'
import { t } from './messages.ts'
import type { OrderOutcome, OrderRequest } from './protocol.ts'

const ORDER_TIMEOUT = 5 * 60 * 1000

/** Has a certificate ordered in a process of its own, which has ended when this settles. */
export async function spawnOrder(
  request: OrderRequest,
  signal: AbortSignal,
): Promise<OrderOutcome> {
  signal.throwIfAborted()
  const child = fork(join(installationRoot(), 'dist/cli/acme.js'), {
    execArgv: [],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    timeout: ORDER_TIMEOUT,
    // It gets no Ctrl-C from the daemon's terminal, which would pass for a failed order.
    detached: true,
  })
  await once(child, 'spawn')
  const end = (): void => void child.kill('SIGKILL')
  signal.addEventListener('abort', end)
  if (signal.aborted) end()

  let outcome = null as OrderOutcome | null
  child.once('message', (message: OrderOutcome) => {
    outcome = message
    end()
  })
  // If this cannot be sent the child has ended, and how it did says more.
  child.send(request, () => undefined)
  await once(child, 'exit')
  if (outcome) return outcome
  signal.throwIfAborted()
  const status = child.signalCode ?? String(child.exitCode)
  return { problem: { type: 'other', detail: t('acme.no-outcome', { status }) } }
}
