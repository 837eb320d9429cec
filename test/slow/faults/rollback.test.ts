import { FULL_DISK, KILL, THROW } from '../../faults/faults.ts'
import { each, matrix } from '../../faults/matrix.ts'
import { ROLLBACK } from '../../faults/scenarios/services.ts'

await matrix([[ROLLBACK, (steps) => each([THROW, KILL, FULL_DISK], steps)]])
