import { newGuid } from '../../core/ids.ts'

/** 160 bits in base 32, the length that RFC 4226 recommends. */
export const newSecret = newGuid

export function isTotpCode(code: string): boolean {
  return /^\d{6}$/.test(code)
}

export type Totp = Awaited<ReturnType<typeof loadTotp>>

/** Six digits every 30 s with SHA-1: the one setting that every authenticator app supports. */
export async function loadTotp() {
  const { TOTP } = await import('otpauth')
  return {
    /** What an authenticator app reads from a QR code. */
    uri(secret: string, serverName: string): string {
      // Apps take a colon for the end of the issuer.
      const label = serverName.toWellFormed().replaceAll(':', ' ')
      return new TOTP({ issuer: 'Croft', label, secret }).toString()
    },

    /** The time step of `code`, if it is later than `after` and at most one off the clock's. */
    stepOf(code: string, secret: string, after = 0): number | null {
      if (!isTotpCode(code)) return null
      const totp = new TOTP({ secret })
      const timestamp = Date.now()
      const offset = totp.validate({ token: code, timestamp, window: 1, afterCounter: after })
      return offset === null ? null : totp.counter({ timestamp }) + offset
    },
  }
}
