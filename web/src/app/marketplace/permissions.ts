import type { Listing } from '#src/server/marketplace/listing'
import { t } from './permission-messages.ts'

/** The one plugin that the server knows. Another name gives a package nothing. */
const URL_PLUGIN = 'url-v0'

export interface Permission {
  icon: string
  text: string
}

export type Requests = Pick<
  Listing,
  | 'dependencyMetadata'
  | 'hardwareAcceleration'
  | 'userspaceFilesystems'
  | 'virtualNetworking'
  | 'plugins'
>

/** What this package's manifest gets it beyond what every sandbox has. */
export function specialPermissions(
  requests: Requests,
  titleOf: (id: string) => string | undefined,
): Permission[] {
  // Never by the title that this package gives another, which could be any.
  const dependencies = Object.keys(requests.dependencyMetadata).map((id) => {
    const text = t('may.dependency', { name: titleOf(id) ?? id })
    return { icon: '@tui.folder-key', text }
  })
  const flagged = [
    requests.hardwareAcceleration && { icon: '@tui.gpu', text: t('may.gpu') },
    requests.userspaceFilesystems && { icon: '@tui.folder-tree', text: t('may.fuse') },
    requests.virtualNetworking && { icon: '@tui.waypoints', text: t('may.tun') },
    requests.plugins.includes(URL_PLUGIN) && { icon: '@tui.key-round', text: t('may.addresses') },
  ]
  return [...dependencies, ...flagged.filter((permission) => permission !== false)]
}

export function commonPermissions(): Permission[] {
  return [
    { icon: '@tui.hard-drive', text: t('may.store') },
    { icon: '@tui.globe', text: t('may.connect') },
    { icon: '@tui.radio-tower', text: t('may.listen') },
    { icon: '@tui.eye', text: t('may.see') },
    { icon: '@tui.mail', text: t('may.mail') },
  ]
}

export function prohibitions(requests: Requests): Permission[] {
  const hasDependencies = Object.keys(requests.dependencyMetadata).length > 0
  return [
    { icon: '@tui.ban', text: t(hasDependencies ? 'may-not.remaining-data' : 'may-not.data') },
    { icon: '@tui.ban', text: t('may-not.files') },
    { icon: '@tui.ban', text: t('may-not.manage') },
  ]
}
