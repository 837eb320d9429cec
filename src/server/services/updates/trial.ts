import { untilAborted } from '../../../core/abort.ts'
import { CroftError } from '../../../core/error.ts'
import type { State } from '../../state/model.ts'
import type { Loader } from '../loader.ts'
import type { Parts } from '../parts.ts'
import type { Runtime } from '../runtime.ts'
import { entryOf, installIntentOf } from '../state.ts'
import { isBlocked } from '../tasks.ts'
import { nextChange } from '../wait.ts'
import { Examiner, type Terms } from './examiner.ts'
import { t } from './messages.ts'

/**
 * Runs the version that has just been loaded, until it is healthy or stopped on purpose. The
 * service's own loop waits for the change to end, so this starts it, and restarts it when it asks.
 */
export async function runTrial(
  parts: Parts,
  loader: Loader,
  { signal, ...terms }: Terms & { signal: AbortSignal },
): Promise<void> {
  const { store } = parts
  const { id } = loader
  await store.update((state) => {
    installIntentOf(state, id).onTrial = true
  })
  const examiner = new Examiner(terms, performance.now())

  for (;;) {
    signal.throwIfAborted()
    const { runtime } = loader
    if (!runtime) throw loader.loss ?? new CroftError('Lxc', t('trial.stopped'))
    const { statusInfo } = entryOf(store.state, id)
    if (statusInfo.desired.main === 'stopped') return requireGoodReason(parts, id)
    if (examiner.judge(statusInfo, performance.now())) return

    if (!runtime.running) await start(loader, runtime, examiner, signal)
    else if (statusInfo.desired.main === 'restarting') await untilAborted(loader.stop(), signal)
    else await nextChange(store, id)
  }
}

/** The owner's stop holds for whichever version the service ends up at. */
export function stopOnTrial(state: State, id: string): void {
  for (const entry of [entryOf(state, id), installIntentOf(state, id).previous]) {
    if (entry) entry.statusInfo.desired = { main: 'stopped' }
  }
}

async function start(
  loader: Loader,
  runtime: Runtime,
  examiner: Examiner,
  signal: AbortSignal,
): Promise<void> {
  const { deadline } = examiner
  const expiry = new AbortController()
  using _timer = setTimeout(() => expiry.abort(examiner.overdue(deadline, [])), deadline)
  await loader.start(runtime, AbortSignal.any([signal, expiry.signal]))
}

/** The owner's stop and a critical task both let the change stand. A version that gives up does not. */
function requireGoodReason({ store, notifications }: Parts, id: string): void {
  if (installIntentOf(store.state, id).previous?.statusInfo.desired.main === 'stopped') return
  if (!isBlocked(entryOf(store.state, id))) throw new CroftError('Lxc', t('trial.stopped'))
  notifications.notify({
    packageId: id,
    level: 'warning',
    title: t('trial.blocked-title', { id }),
    message: t('trial.blocked', { id }),
    data: null,
  })
}
