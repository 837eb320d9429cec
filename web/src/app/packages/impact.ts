import type { Result } from '#src/client/index'
import { formatList } from '../i18n/format.ts'
import { t } from './impact-messages.ts'

/** A warning about the dependents that a change would break, or null if there are none. */
export function impactWarning(dependents: Result<'package.impact'>): string | null {
  if (dependents.length === 0) return null
  const names = dependents.map(({ title, reason, versionRange }) =>
    reason === 'version' ? t('impact.needs', { title, range: versionRange }) : title,
  )
  return t('impact.breaks', { dependents: formatList(names) })
}
