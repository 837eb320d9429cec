import type { Migration } from '../../sync/server/index.ts'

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
  // An update that was cut short returns to its `previous` entry.
  const previous = Object.values(state.private.services.packages).map((it) => it.intent?.previous)
  for (const entry of [...Object.values(state.public.packageData), ...previous]) {
    if (entry) Object.assign(entry, { limits: { memory: null, cpus: null } })
  }
}

/**
 * The state starts at format 1, and each migration takes it to the next. Only ever append: a
 * server records how many it has run. A migration declares the shapes that it reads and writes
 * itself, because the types in `model.ts` move on.
 */
export const migrations: readonly Migration[] = [toFormat2]
