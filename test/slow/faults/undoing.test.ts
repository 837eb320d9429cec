import { KILL, THROW } from '../../faults/faults.ts'
import { each, matrix, type Plan } from '../../faults/matrix.ts'
import { RESTORE_OVER } from '../../faults/scenarios/restore.ts'
import { INSTALL, ROLLBACK, UNINSTALL, UPDATE } from '../../faults/scenarios/services.ts'
import { nameOf } from '../../faults/steps.ts'

/** Throws at the last step that is still undone, and then kills at each step of the undoing. */
const undoing: Plan = async (steps, probe) => {
  for (const at of steps.toReversed()) {
    const failure = { fault: THROW, at }
    const undone = (await probe(failure)).filter((step) => !steps.includes(nameOf(step)))
    if (undone.length > 0) return each([KILL], undone).map((blows) => [failure, ...blows])
  }
  throw new Error('No failure was undone.')
}

await matrix(
  [
    [INSTALL, undoing],
    [UPDATE, undoing],
    [UNINSTALL, undoing],
    [RESTORE_OVER, undoing],
    [ROLLBACK, undoing],
  ],
  { complete: false },
)
