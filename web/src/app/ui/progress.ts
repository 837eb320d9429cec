import type { Progress } from '#src/package/abi/progress'

/** How far work has come, from 0 to 1. Null while it runs without a measure. */
export function fractionOf(progress: Progress): number | null {
  if (progress === null) return 0
  if (typeof progress === 'boolean') return progress ? 1 : null
  if ('overall' in progress) return fractionOf(progress.overall)
  return progress.total ? Math.max(0, Math.min(1, progress.done / progress.total)) : null
}

export function stageOf(progress: Progress): 'waiting' | 'running' | 'done' {
  if (progress === null) return 'waiting'
  if (typeof progress === 'object' && 'overall' in progress) return stageOf(progress.overall)
  return progress === true ? 'done' : 'running'
}

/** The name of the innermost phase that is running. */
export function currentPhase(progress: Progress): string | null {
  if (progress === null || typeof progress !== 'object' || !('phases' in progress)) return null
  const phase = progress.phases.find((it) => stageOf(it.progress) === 'running')
  return phase ? (currentPhase(phase.progress) ?? phase.name) : null
}
