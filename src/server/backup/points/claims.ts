import { own } from '../../../core/own.ts'
import { findEntry } from '../../services/state.ts'
import type { State } from '../../state/model.ts'
import type { RestorePoint } from '../point.ts'

/**
 * Makes what the state says of some services' backups true again, once points of theirs have been
 * forgotten. `remaining` are the target's other points, newest first.
 */
export function reviseClaims(
  state: State,
  targetId: string,
  ids: string[],
  remaining: RestorePoint[],
): void {
  const { backups, serverInfo } = state.public
  const target = own(backups.targets, targetId)
  if (!target) return
  for (const id of ids) {
    const times = remaining
      .filter(({ server, service }) => server.id === serverInfo.id && service?.id === id)
      .map(({ time }) => time)
    if (times[0]) target.lastBackups[id] = times[0]
    else delete target.lastBackups[id]

    const entry = findEntry(state, id)
    if (!entry) continue
    const anywhere = Object.values(backups.targets).flatMap(
      ({ lastBackups }) => own(lastBackups, id) ?? [],
    )
    entry.lastBackup = anywhere.sort().at(-1) ?? null
    const { lastProof } = entry
    if (lastProof?.targetId === targetId && !times.includes(lastProof.pointTime))
      entry.lastProof = null
  }
}
