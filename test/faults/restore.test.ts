import { MID_TRANSFER } from './case.ts'
import { FULL_DISK, KILL, REMOVED_TARGET, THROW, UNMOUNTED_TARGET } from './faults.ts'
import { each, matrix, middleOf } from './matrix.ts'
import { RESTORE_ANEW, RESTORE_OVER } from './scenarios/restore.ts'

await matrix([
  [
    RESTORE_OVER,
    (steps) => [
      ...each([THROW, KILL], steps),
      ...each([FULL_DISK], middleOf(steps)),
      ...each([REMOVED_TARGET], [MID_TRANSFER]),
    ],
  ],
  [
    RESTORE_ANEW,
    (steps) => [
      ...each([THROW, KILL], steps),
      // The first step finds the drive still there.
      ...each([UNMOUNTED_TARGET], steps.slice(1, 2)),
      ...each([KILL, FULL_DISK], [MID_TRANSFER]),
    ],
  ],
])
