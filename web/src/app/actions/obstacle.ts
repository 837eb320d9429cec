import { own } from '#src/core/own'
import type { Package } from '../packages/package.ts'
import { t } from './messages.ts'

/** Why an action cannot run now. */
export interface Obstacle {
  text: string
  /** `force-start` is for a service whose critical tasks can only be done while it runs. */
  fix: 'install' | 'start' | 'force-start' | 'stop' | 'view' | null
}

/** `title` names the package while it is not installed. */
export function obstacleTo(
  actionId: string,
  target: Package | undefined,
  title: string,
): Obstacle | null {
  return target
    ? obstacleIn(target, actionId)
    : obstacle(t('action.not-installed', { title }), 'install')
}

export function obstacleIn(target: Package, actionId: string): Obstacle | null {
  const { title } = target.manifest
  const { started, desired } = target.statusInfo
  const action = own(target.actions, actionId)
  if (target.stateInfo.state !== 'installed') return obstacle(t('action.busy', { title }), 'view')
  if (!action) return obstacle(t('action.missing', { title }), 'view')
  if (typeof action.visibility === 'object') {
    return obstacle(t('action.disabled', { reason: action.visibility.disabled }), null)
  }
  const isWanted = desired.main !== 'stopped'
  if (action.allowedStatuses === 'only-running' && started === null) {
    return obstacle(t('action.only-running', { title }), isWanted ? 'view' : wayToStart(target))
  }
  if (action.allowedStatuses === 'only-stopped' && started !== null) {
    return obstacle(t('action.only-stopped', { title }), isWanted ? 'stop' : 'view')
  }
  return null
}

function wayToStart({ id, tasks, actions }: Package): Obstacle['fix'] {
  const blocking = Object.values(tasks).filter((it) => it.active && it.task.severity === 'critical')
  if (blocking.length === 0) return 'start'
  const needsRunning = blocking.every(
    ({ task }) =>
      task.packageId === id && own(actions, task.actionId)?.allowedStatuses === 'only-running',
  )
  return needsRunning ? 'force-start' : 'view'
}

function obstacle(text: string, fix: Obstacle['fix']): Obstacle {
  return { text, fix }
}
