import type { HealthResult, StatusInfo } from './status.ts'

export interface Standing {
  state: 'installing' | 'installed' | 'updating' | 'restoring' | 'removing'
  status: StatusInfo
}

export type Summary =
  | Exclude<Standing['state'], 'installed'>
  | 'error'
  | 'stopping'
  | 'stopped'
  | 'restarting'
  | 'starting'
  | 'unhealthy'
  | 'running'

/** A service's condition in one word, which is the same in every language. */
export function summarize({ state, status }: Standing): Summary {
  if (state !== 'installed') return state
  if (status.error) return 'error'
  if (status.desired.main === 'stopped') return status.started === null ? 'stopped' : 'stopping'
  if (status.desired.main === 'restarting') return 'restarting'
  const pending = pendingChecks(status)
  if (pending.some(({ result }) => result === 'failure')) return 'unhealthy'
  return status.started === null || pending.length > 0 ? 'starting' : 'running'
}

export function pendingChecks({ health }: StatusInfo): HealthResult[] {
  return Object.values(health).filter(({ result }) => result !== 'success' && result !== 'disabled')
}
