import type { Result } from '#src/client/index'
import { CroftError } from '#src/core/error'
import type { Handlers } from './world.ts'

const HOUR = 3_600_000
const SECRET = 'JBSWY3DPEHPK3PXPKRSXG5CTMVRXEZLU'

function session(userAgent: string | null, signedIn: number, used: number) {
  const ago = (hours: number): string => new Date(Date.now() - hours * HOUR).toISOString()
  return { userAgent, loggedIn: ago(signedIn), lastActive: ago(used) }
}

let sessions: Result<'auth.session.list'>['sessions'] = {
  here: session('Mozilla/5.0 (X11; Linux x86_64) Gecko/20100101 Firefox/140.0', 50, 0),
  phone: session('Mozilla/5.0 (iPhone; CPU iPhone OS 18_5) Version/18.5 Safari/604.1', 400, 3),
  script: session(null, 900, 120),
}
let recoveryCodesLeft: number | null = null

function check(password: string): void {
  if (password === 'wrong') throw new CroftError('IncorrectPassword', 'The password is wrong.')
}

function keepSessions(keep: (id: string) => boolean): void {
  sessions = Object.fromEntries(Object.entries(sessions).filter(([id]) => keep(id)))
}

function newRecoveryCodes(): { recoveryCodes: string[] } {
  recoveryCodesLeft = 10
  const code = (): string => crypto.randomUUID().slice(4, 23).toUpperCase()
  return { recoveryCodes: Array.from({ length: recoveryCodesLeft }, code) }
}

export const accountHandlers: Handlers = {
  'auth.change-password': (_, { oldPassword }) => {
    check(oldPassword)
    keepSessions((id) => id === 'here')
  },
  'auth.session.list': ({ scenario }) => {
    if (scenario === 'empty') keepSessions((id) => id === 'here')
    return { current: 'here', sessions }
  },
  'auth.session.kill': (_, { ids }) => keepSessions((id) => !ids.includes(id)),
  'auth.totp.status': () => ({
    enabled: recoveryCodesLeft !== null,
    recoveryCodesLeft: recoveryCodesLeft ?? 0,
  }),
  'auth.totp.begin': () => ({
    secret: SECRET,
    uri: `otpauth://totp/Croft:Attic?issuer=Croft&secret=${SECRET}&algorithm=SHA1&digits=6&period=30`,
  }),
  'auth.totp.enable': (_, { password, code }) => {
    check(password)
    if (!/^\d{6}$/.test(code)) throw new CroftError('InvalidRequest', 'The code is wrong.')
    keepSessions((id) => id === 'here')
    return newRecoveryCodes()
  },
  'auth.totp.disable': (_, { password }) => {
    check(password)
    recoveryCodesLeft = null
  },
  'auth.totp.new-recovery-codes': (_, { password }) => {
    check(password)
    return newRecoveryCodes()
  },
}
