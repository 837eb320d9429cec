import { z } from 'zod'
import { commonMethod } from '../api/method.ts'
import { ServerLanguage, ServerName } from '../system/state.ts'
import { NewPassword, Password } from './password.ts'
import { MAX_SESSIONS } from './sessions.ts'
import { twoFactorMethods } from './two-factor-methods.ts'
import { TypedCode } from './typed-code.ts'

const CREDENTIALS = 'Passwords and sign-ins are for the owner to handle.'

const Session = z.object({
  loggedIn: z.string(),
  lastActive: z.string(),
  userAgent: z.string().nullable(),
})

export const authMethods = [
  commonMethod('setup.status', {
    description: 'Tell whether the server has been set up.',
    scope: 'public',
    mcp: 'A server that has tokens is set up.',
    output: z.object({ status: z.enum(['incomplete', 'complete']) }),
    run: ({ auth }) => ({ status: auth.setupCode === null ? 'complete' : 'incomplete' }) as const,
  }),

  commonMethod('setup.execute', {
    description:
      'Set the first password. Over the network it needs the code from the console, and signs in.',
    scope: 'public',
    mcp: CREDENTIALS,
    input: z.object({
      password: NewPassword,
      code: TypedCode.nullish(),
      name: ServerName.nullish(),
      language: ServerLanguage.nullish(),
    }),
    output: z.object({ session: z.string().nullable() }),
    run: async ({ auth }, setup, call) => ({ session: await auth.setUp(setup, call) }),
  }),

  commonMethod('auth.login', {
    description:
      'Sign in. `session` is the bearer token for later calls. `code` is for two-factor sign-in.',
    scope: 'public',
    mcp: CREDENTIALS,
    input: z.object({ password: Password, code: TypedCode.nullish() }),
    output: z.object({ session: z.string() }),
    run: async ({ auth }, { password, code }, call) => ({
      session: await auth.logIn(password, call, code),
    }),
  }),

  commonMethod('auth.logout', {
    description: 'End the session that calls, and close its streams.',
    scope: 'read',
    mcp: CREDENTIALS,
    run: ({ auth }, _, { caller }) =>
      auth.sessions.revoke(caller.sessionId === null ? [] : [caller.sessionId]),
  }),

  commonMethod('auth.session.list', {
    description: 'List the sessions by id.',
    scope: 'admin',
    mcp: CREDENTIALS,
    output: z.object({ current: z.string().nullable(), sessions: z.record(z.string(), Session) }),
    run: ({ auth }, _, { caller }) => ({
      current: caller.sessionId,
      sessions: auth.sessions.list(),
    }),
  }),

  commonMethod('auth.session.kill', {
    description: 'End sessions, and close their streams.',
    scope: 'admin',
    mcp: CREDENTIALS,
    input: z.object({ ids: z.array(z.string().max(64)).max(MAX_SESSIONS) }),
    run: ({ auth }, { ids }) => auth.sessions.revoke(ids),
  }),

  commonMethod('auth.change-password', {
    description: 'Change the password, and end all other sessions.',
    scope: 'admin',
    mcp: CREDENTIALS,
    input: z.object({ oldPassword: Password, newPassword: NewPassword }),
    run: ({ auth }, { oldPassword, newPassword }, call) =>
      auth.changePassword(oldPassword, newPassword, call),
  }),

  commonMethod('auth.reset-password', {
    description: 'Replace a lost password, end all sessions, and turn two-factor sign-in off.',
    scope: 'local',
    mcp: CREDENTIALS,
    input: z.object({ newPassword: NewPassword }),
    run: ({ auth }, { newPassword }, call) => auth.resetPassword(newPassword, call),
  }),

  ...twoFactorMethods,
] as const
