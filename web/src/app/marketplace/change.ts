import { ExtendedVersion } from '#src/core/versions/extended-version'

/** What installing a version would be. `switch` is to an older one, or to another flavor. */
export type Change = 'install' | 'update' | 'reinstall' | 'switch'

export function changeTo(offered: string, installed: string | undefined): Change {
  if (installed === undefined) return 'install'
  const order = ExtendedVersion.parse(offered).compare(ExtendedVersion.parse(installed))
  if (order === 0) return 'reinstall'
  return order === 1 ? 'update' : 'switch'
}
