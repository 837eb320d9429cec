import type { Location } from '#src/server/backup/targets/location'

export const TYPE_ICONS: Record<Location['type'], string> = {
  folder: '@tui.hard-drive',
  sftp: '@tui.server',
  s3: '@tui.cloud',
  smb: '@tui.network',
}

/** Where a target is, in one line. */
export function addressOf(location: Location): string {
  switch (location.type) {
    case 'folder':
      return location.path
    case 'sftp':
      return `${location.user}@${location.host}:${location.path}`
    case 's3':
      return [location.endpoint, location.bucket, location.path].filter(Boolean).join('/')
    case 'smb':
      return ['/', location.host, location.share, location.path].filter(Boolean).join('/')
  }
}
