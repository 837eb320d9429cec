import { FULL_DISK, KILL, THROW } from './faults.ts'
import { each, matrix, middleOf, type Plan } from './matrix.ts'
import { INSTALL, UNINSTALL, UPDATE } from './scenarios/services.ts'

const plan: Plan = (steps) => [...each([THROW, KILL], steps), ...each([FULL_DISK], middleOf(steps))]

await matrix([
  [INSTALL, plan],
  [UPDATE, plan],
  [UNINSTALL, plan],
])
