import { own } from '#src/core/own'
import type { Task } from '#src/package/abi/tasks'
import { localized } from '../i18n/format.ts'
import type { Package } from '../packages/package.ts'
import { obstacleTo, type Obstacle } from './obstacle.ts'

const ORDER = ['critical', 'important', 'optional']

export interface ShownTask {
  key: string
  replayId: string
  task: Task
  creator: Package
  /** The action's name, or its id while its package is not there to tell. */
  name: string
  hasInput: boolean
  /** Of the package whose action it is. */
  title: string
  icon: string | null
  obstacle: Obstacle | null
}

/** The active tasks of one package or of all, the most pressing first. */
export function activeTasks(packages: readonly Package[], creatorId?: string): ShownTask[] {
  const byId = new Map(packages.map((it) => [it.id, it]))
  return packages
    .filter(({ id }) => id === (creatorId ?? id))
    .flatMap((creator) =>
      Object.entries(creator.tasks)
        .filter(([, { active }]) => active)
        .map(([replayId, { task }]) => show(creator, replayId, task, byId.get(task.packageId))),
    )
    .toSorted((a, b) => ORDER.indexOf(a.task.severity) - ORDER.indexOf(b.task.severity))
}

function show(creator: Package, replayId: string, task: Task, target?: Package): ShownTask {
  const dependency = own(creator.currentDependencies, task.packageId)
  const title = target?.manifest.title ?? localized(dependency?.title ?? task.packageId)
  const action = own(target?.actions ?? {}, task.actionId)
  return {
    key: `${creator.id} ${replayId}`,
    replayId,
    task,
    creator,
    name: action?.name ?? task.actionId,
    hasInput: action?.hasInput ?? false,
    title,
    icon: target?.icon ?? dependency?.icon ?? null,
    obstacle: obstacleTo(task.actionId, target, title),
  }
}
