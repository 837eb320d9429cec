import { z } from 'zod'
import { commonMethod } from '../api/method.ts'
import { Password } from './password.ts'
import { TypedCode } from './typed-code.ts'

const SECOND_FACTOR = 'The second factor is for the owner to handle.'

const RecoveryCodes = z.object({ recoveryCodes: z.array(z.string()) })

export const twoFactorMethods = [
  commonMethod('auth.totp.status', {
    description: 'Tell whether two-factor sign-in is on.',
    scope: 'admin',
    mcp: SECOND_FACTOR,
    output: z.object({ enabled: z.boolean(), recoveryCodesLeft: z.int() }),
    run: ({ auth }) => auth.twoFactor.status(),
  }),

  commonMethod('auth.totp.begin', {
    description: 'Make a secret for an authenticator app. `uri` is for a QR code.',
    scope: 'admin',
    mcp: SECOND_FACTOR,
    output: z.object({ secret: z.string(), uri: z.string() }),
    run: ({ auth }, _, call) => auth.twoFactor.begin(call),
  }),

  commonMethod('auth.totp.enable', {
    description:
      'Turn two-factor sign-in on with a code for the latest secret, and end all other sessions. The recovery codes are shown only this once.',
    scope: 'admin',
    mcp: SECOND_FACTOR,
    input: z.object({ password: Password, code: TypedCode }),
    output: RecoveryCodes,
    run: async ({ auth }, { password, code }, call) => ({
      recoveryCodes: await auth.twoFactor.enable(password, code, call),
    }),
  }),

  commonMethod('auth.totp.disable', {
    description: 'Turn two-factor sign-in off.',
    scope: 'admin',
    mcp: SECOND_FACTOR,
    input: z.object({ password: Password }),
    run: ({ auth }, { password }, call) => auth.twoFactor.disable(password, call),
  }),

  commonMethod('auth.totp.new-recovery-codes', {
    description: 'Replace all recovery codes.',
    scope: 'admin',
    mcp: SECOND_FACTOR,
    input: z.object({ password: Password }),
    output: RecoveryCodes,
    run: async ({ auth }, { password }, call) => ({
      recoveryCodes: await auth.twoFactor.replaceRecoveryCodes(password, call),
    }),
  }),
] as const
