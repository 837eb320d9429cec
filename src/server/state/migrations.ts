import type { Migration } from '../../sync/server/index.ts'

/** What formats 1 and 2 have in common, as far as their migrations read it. */
interface Format1 {
  public: { serverInfo: object; packageData: Record<string, object> }
  private: {
    auth: object
    services: { packages: Record<string, { intent: { previous?: object | null } | null }> }
  }
}

/** Adds the language, the notifications' revision, two-factor sign-in and limits, all unset. */
function toFormat2(state: Format1): void {
  Object.assign(state.public.serverInfo, { language: null, notificationRevision: 0 })
  Object.assign(state.private.auth, { totp: null })
  for (const entry of entriesOf(state)) {
    Object.assign(entry, { limits: { memory: null, cpus: null } })
  }
}

/** Adds backups, with no target, and what a package can be rolled back to, which is nothing. */
function toFormat3(state: Format1): void {
  Object.assign(state.public, { backups: { targets: {}, schedules: {}, mailTo: null, jobs: {} } })
  Object.assign(state.private, { backups: { targets: {} } })
  for (const entry of entriesOf(state)) {
    Object.assign(entry, { backingUp: false, lastProof: null, rollback: null })
  }
}

/** With those to which an update that was cut short will return. */
function entriesOf(state: Format1): object[] {
  const records = Object.values(state.private.services.packages)
  const previous = records.flatMap(({ intent }) => intent?.previous ?? [])
  return [...Object.values(state.public.packageData), ...previous]
}

/**
 * The state starts at format 1, and each migration takes it to the next. Only ever append: a
 * server records how many it has run. A migration declares the shapes that it reads and writes
 * itself, because the types in `model.ts` move on.
 */
export const migrations: readonly Migration[] = [toFormat2, toFormat3]
