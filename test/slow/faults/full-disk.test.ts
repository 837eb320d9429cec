import { FULL_DISK } from '../../faults/faults.ts'
import { each, matrix, type Plan } from '../../faults/matrix.ts'
import { BACKUP_BY_LINKS } from '../../faults/scenarios/backup.ts'
import { RESTORE_OVER } from '../../faults/scenarios/restore.ts'
import { INSTALL, UNINSTALL, UPDATE } from '../../faults/scenarios/services.ts'

const plan: Plan = (steps) => each([FULL_DISK], steps)

await matrix(
  [
    [INSTALL, plan],
    [UPDATE, plan],
    [UNINSTALL, plan],
    [RESTORE_OVER, plan],
    [BACKUP_BY_LINKS, plan],
  ],
  { complete: false },
)
