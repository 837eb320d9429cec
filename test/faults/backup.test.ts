import { MID_TRANSFER } from './case.ts'
import { EMPTIED_TARGET, FULL_TARGET, REMOVED_TARGET, UNMOUNTED_TARGET } from './faults.ts'
import { FULL_DISK, KILL, THROW } from './faults.ts'
import { each, matrix, middleOf } from './matrix.ts'
import { BACKUP_BY_COPIES, BACKUP_BY_LINKS, SCHEDULED_BACKUP } from './scenarios/backup.ts'

let plainSteps: string[] = []

await matrix([
  [
    BACKUP_BY_COPIES,
    (steps) => [
      ...each([THROW, KILL], (plainSteps = steps)),
      ...each([FULL_DISK], middleOf(steps)),
      ...each([UNMOUNTED_TARGET, REMOVED_TARGET, EMPTIED_TARGET], [MID_TRANSFER]),
    ],
  ],
  [
    BACKUP_BY_LINKS,
    (steps) => [
      ...each([THROW, KILL], steps),
      ...each([FULL_DISK, UNMOUNTED_TARGET], middleOf(steps)),
      ...each([KILL, FULL_TARGET], [MID_TRANSFER]),
    ],
  ],
  [
    SCHEDULED_BACKUP,
    (steps) =>
      each(
        [THROW, KILL],
        steps.filter((step) => !plainSteps.includes(step)),
      ),
  ],
])
