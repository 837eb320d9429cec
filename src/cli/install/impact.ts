import type { Client } from '../../client/client.ts'
import type { Params } from '../../client/types.ts'
import { CroftError } from '../../core/error.ts'
import { note } from '../terminal/output.ts'
import { printableLine } from '../terminal/printable.ts'
import { t } from './update-messages.ts'

/** Names the dependents that a change would break, and tells whether there are any. */
export async function warnOfImpact(
  client: Client,
  prospect: Params<'package.impact'>,
): Promise<boolean> {
  const broken = await client.call('package.impact', prospect).catch((error: unknown) => {
    // An older server does not know the method, and can still make the change.
    if (error instanceof CroftError && error.kind === 'InvalidRequest') return []
    throw error
  })
  const { id, version } = prospect
  for (const { id: dependent, versionRange } of broken) {
    const warning =
      version === null
        ? t('impact.missing', { id, dependent })
        : t('impact.version', { id, dependent, version, versionRange })
    note(printableLine(warning))
  }
  return broken.length > 0
}
