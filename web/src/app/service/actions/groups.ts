import type { ActionMetadata } from '#src/package/abi/actions'
import { obstacleIn, type Obstacle } from '../../actions/obstacle.ts'
import type { Package } from '../../packages/package.ts'

export interface ActionGroup {
  name: string | null
  rows: { id: string; action: ActionMetadata; obstacle: Obstacle | null }[]
}

/** The actions that are listed, in the package's order. Those without a group come last. */
export function groupsOf(service: Package): ActionGroup[] {
  const rows = Object.entries(service.actions)
    .filter(([, { visibility }]) => visibility !== 'hidden')
    .map(([id, action]) => ({ id, action, obstacle: obstacleIn(service, id) }))
  return [...Map.groupBy(rows, ({ action }) => action.group || null)]
    .map(([name, members]) => ({ name, rows: members }))
    .toSorted((a, b) => Number(a.name === null) - Number(b.name === null))
}
