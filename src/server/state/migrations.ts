import type { Migration } from '../../sync/server/index.ts'
import { toFormat4 } from './format-4.ts'

interface Entry1 {
  stateInfo?: { s9pk?: string }
  s9pk?: string
  developerKey?: string
  icon?: string
}

interface Intent1 {
  kind: string
  previous?: object | null
}

/** What formats 1 and 2 have in common, as far as their migrations read it. */
interface Format1 {
  public: { serverInfo: object; packageData: Record<string, Entry1> }
  private: {
    auth: object
    services: { packages: Record<string, { intent: Intent1 | null }> }
    network: { proxyAuth: Record<string, object> }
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
  Object.assign(state.private.services, { setAside: {} })
  for (const [id, record] of Object.entries(state.private.services.packages)) {
    Object.assign(record, { rollback: null, halfMigrated: false })
    if (record.intent?.kind === 'install') describeInstall(state, id, record.intent)
  }
}

/** Spells out what format 2 implied of an install or update that was cut short. */
function describeInstall(state: Format1, id: string, intent: Intent1): void {
  const { stateInfo, s9pk = '', developerKey = '', icon = '' } = state.public.packageData[id] ?? {}
  Object.assign(intent, {
    operation: intent.previous ? 'update' : 'install',
    gates: structuredClone(new Map(Object.entries(state.private.network.proxyAuth)).get(id) ?? {}),
    dependents: [],
    next: { s9pk: stateInfo?.s9pk ?? s9pk, developerKey, icon },
    snapshot: id,
    takenAt: new Date().toISOString(),
    onTrial: false,
  })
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
export const migrations: readonly Migration[] = [toFormat2, toFormat3, toFormat4]
