import { Cron } from 'croner'
import { isDeepStrictEqual } from 'node:util'
import type { State } from '../../state/model.ts'
import type { Settings } from './format.ts'

/** Time to finish a restore and to look at the services, before retention can touch their points. */
const SCHEDULE_PAUSE = 24 * 60 * 60 * 1000

type Backups = Settings['backups']

/** Puts saved settings into the state. `through` is the target that they have been read from. */
export function mergeSettings(state: State, saved: Settings, through: string | null): void {
  const { serverInfo, backups } = state.public
  serverInfo.id = saved.server.id
  serverInfo.name = saved.server.name
  serverInfo.language = saved.server.language ?? serverInfo.language
  state.public.ui = saved.ui
  if (saved.mail) {
    serverInfo.smtp = { ...saved.mail, password: null }
    state.private.system.smtpPassword = saved.mail.password
  }
  backups.mailTo = saved.backups.mailTo ?? backups.mailTo

  // Whoever has set a password here may well have forgotten the old one.
  const { auth } = state.private
  if (saved.owner && auth.passwordHash === null) {
    auth.passwordHash = saved.owner.passwordHash
    auth.totp = saved.owner.twoFactor
  }

  addSchedules(state, saved.backups.schedules, addTargets(state, saved.backups, through))
}

/** Returns the name that each saved target has here. */
function addTargets(state: State, saved: Backups, through: string | null): Map<string, string> {
  const { targets } = state.public.backups
  const names = new Map<string, string>()
  for (const { id, location, ...secrets } of saved.targets) {
    // The settings were written to one and read from the other, so both are the same repository.
    const moved = id === saved.savedTo ? through : null
    const known = Object.keys(targets).find((name) =>
      isDeepStrictEqual({ ...targets[name]?.location }, location),
    )
    const isTaken = (name: string): boolean =>
      Object.hasOwn(targets, name) ||
      (name !== id && saved.targets.some((other) => other.id === name))
    const name = moved ?? known ?? freeName(id, isTaken)
    names.set(id, name)
    if (Object.hasOwn(targets, name)) continue
    const addedAt = new Date().toISOString()
    targets[name] = { location, addedAt, lastBackups: {}, lastCheck: null }
    state.private.backups.targets[name] = secrets
  }
  return names
}

function freeName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted
  for (let number = 2; isTaken(name); number++) name = `${wanted}-${number}`
  return name
}

function addSchedules(state: State, saved: Backups['schedules'], names: Map<string, string>): void {
  const { schedules } = state.public.backups
  const earliest = new Date(Date.now() + SCHEDULE_PAUSE)
  for (const { name, ...schedule } of saved) {
    const targetId = names.get(schedule.targetId)
    if (targetId === undefined || Object.hasOwn(schedules, name)) continue
    const next = new Cron(schedule.cron, { timezone: schedule.timeZone }).nextRun(earliest)
    const nextRun = (next ?? earliest).toISOString()
    schedules[name] = { ...schedule, targetId, lastRun: null, nextRun }
  }
}
