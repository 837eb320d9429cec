import { isDeepStrictEqual } from 'node:util'
import { MAX_ID_LENGTH } from '../../../core/ids.ts'
import type { State } from '../../state/model.ts'
import type { Settings } from './format.ts'
import { mergeNetwork } from './network.ts'
import type { SavedSettings } from './read.ts'

type Backups = Settings['backups']

/** Puts saved settings into the state. `through` is the target that they have been read from. */
export function mergeSettings(
  state: State,
  { settings: saved, schedules }: SavedSettings,
  through: string,
): void {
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
  if (saved.network) mergeNetwork(state, saved.network)

  // Whoever has set a password here may well have forgotten the old one.
  const { auth } = state.private
  if (saved.owner && auth.passwordHash === null) {
    auth.passwordHash = saved.owner.passwordHash
    auth.totp = saved.owner.twoFactor
  }

  const targetNames = addTargets(state, saved.backups, through)
  for (const { name, ...schedule } of schedules) {
    const targetId = targetNames.get(schedule.targetId)
    if (targetId === undefined || Object.hasOwn(backups.schedules, name)) continue
    backups.schedules[name] = { ...schedule, targetId }
  }
}

/** Returns the name that each saved target has here. */
function addTargets(state: State, saved: Backups, through: string): Map<string, string> {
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
  const stem = wanted.slice(0, MAX_ID_LENGTH - 4).replace(/-$/, '')
  let name = wanted
  for (let number = 2; isTaken(name); number++) name = `${stem}-${number}`
  return name
}
