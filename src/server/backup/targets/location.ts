/** Where a target is. Clients can read this, so it holds no secret. */
export type Location =
  /** `mountPoint` is that of the drive which held the folder when the target was added. */
  | { type: 'folder'; path: string; mountPoint: string }
  | { type: 'sftp'; host: string; port: number; user: string; path: string; hostKey: string }
  | {
      type: 's3'
      endpoint: string
      bucket: string
      path: string
      region: string | null
      accessKeyId: string
    }
  | { type: 'smb'; host: string; port: number; share: string; path: string; user: string }

export interface Secrets {
  /** Encrypts the repository. */
  password: string
  /** The SFTP or SMB password, or the S3 secret key. */
  credential: string | null
  /** For SFTP, in place of a password. */
  privateKey: string | null
}

export type LocationOf<Type extends Location['type']> = Extract<Location, { type: Type }>
