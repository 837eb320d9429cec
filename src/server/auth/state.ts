export interface StoredSession {
  /** SHA-256 of the token, which is never kept. */
  tokenHash: string
  loggedIn: string
  lastActive: string
  userAgent: string | null
}

export interface StoredTotp {
  /** In base 32. */
  secret: string
  /** The time step of the last code that was accepted. No code is accepted twice. */
  lastStep: number
  /** SHA-256 of each recovery code that is still unused. */
  recoveryHashes: string[]
}

export interface AuthState {
  /** Argon2id as a PHC string, or null until the server is set up. */
  passwordHash: string | null
  sessions: Record<string, StoredSession>
  /** Where the owner has signed in from, newest last. Strangers cannot use up their attempts. */
  knownAddresses: string[]
  /** Null while two-factor sign-in is off. */
  totp: StoredTotp | null
}

export function initialAuthState(): AuthState {
  return { passwordHash: null, sessions: {}, knownAddresses: [], totp: null }
}
