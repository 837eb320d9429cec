import type { Job } from '#src/server/backup/job'

export const KIND_ICONS: Record<Job['kind'], string> = {
  backup: '@tui.archive',
  verify: '@tui.shield-check',
  restore: '@tui.archive-restore',
}
