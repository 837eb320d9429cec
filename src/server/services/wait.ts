import { CroftError } from '../../core/error.ts'
import type { HealthResult } from '../../package/abi/status.ts'
import type { StateStore } from '../state/model.ts'
import { t } from './messages.ts'
import type { Services } from './services.ts'
import { entryOf, findEntry, isInstalled, trialOf, type PackageEntry } from './state.ts'
import { requireNoCriticalTask } from './tasks.ts'

/** The SDK restarts a daemon that fails, so a check is given this long to recover. */
const FAILURE_PATIENCE = 20_000
const RECHECK_INTERVAL = 250

export interface WaitOptions {
  id: string
  until: 'healthy' | 'stopped'
  timeout: number
  signal: AbortSignal
}

/** Resolves when a service gets there. Fails, with the cause, once it is clear that it will not. */
export async function waitFor(
  { store, services }: { store: StateStore; services: Services },
  { id, until, timeout, signal }: WaitOptions,
): Promise<void> {
  const began = performance.now()
  let lastGood = began
  for (;;) {
    signal.throwIfAborted()
    const entry = entryOf(store.state, id)
    // What an earlier daemon stored says nothing until this one has seen the service for itself.
    const service = services.get(id)
    const arrived =
      until === 'stopped'
        ? isStopped(entry, id) && !service.mayBeStarting && !trialOf(store.state, id)
        : isHealthy(entry, id) && service.loader.runtime !== null
    if (arrived) return

    const now = performance.now()
    const checks = Object.values(entry.statusInfo.health).filter((check) => !passes(check))
    const failing = checks.filter(({ result }) => result === 'failure')
    if (failing.length === 0 || until === 'stopped') lastGood = now
    if (now - lastGood > FAILURE_PATIENCE) {
      throw new CroftError('Lxc', t('wait.unhealthy', { id, checks: describeChecks(failing) }))
    }
    if (now - began > timeout) {
      const facts = { id, seconds: Math.round(timeout / 1000) }
      const message =
        until === 'stopped'
          ? t('wait.not-stopped', facts)
          : t('wait.not-healthy', { ...facts, checks: describeChecks(checks) })
      throw new CroftError('Timeout', message)
    }
    await nextChange(store, id)
  }
}

function isStopped({ statusInfo }: PackageEntry, id: string): boolean {
  if (statusInfo.desired.main === 'stopped') return statusInfo.started === null
  throw new CroftError('InvalidRequest', t('wait.started', { id }))
}

function isHealthy(entry: PackageEntry, id: string): boolean {
  if (!isInstalled(entry)) return false
  const { desired, started, health, error } = entry.statusInfo
  if (error) throw new CroftError('Lxc', t('wait.failed', { id, cause: error.details }))
  if (desired.main === 'stopped') {
    requireNoCriticalTask(entry, id)
    throw new CroftError('InvalidRequest', t('wait.stopped', { id }))
  }
  return desired.main === 'running' && started !== null && Object.values(health).every(passes)
}

function passes({ result }: HealthResult): boolean {
  return result === 'success' || result === 'disabled'
}

export function describeChecks(checks: HealthResult[]): string {
  return checks.map(({ name, result, message }) => `\n  ${name}: ${message ?? result}`).join('')
}

export async function nextChange(store: StateStore, id: string): Promise<void> {
  const { promise, resolve } = Promise.withResolvers<undefined>()
  const wake = (): void => resolve(undefined)
  using _timer = setTimeout(wake, RECHECK_INTERVAL)
  const unwatch = store.watch((state) => findEntry(state, id), wake)
  await promise
  unwatch()
}
