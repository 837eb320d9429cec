import { formatTargetAddress } from '../../../core/backup/target-address.ts'
import { CroftError } from '../../../core/error.ts'
import type { Access } from '../restic/backend.ts'
import type { LocationOf, Secrets } from './location.ts'
import { t } from './messages.ts'
import { NETWORK_PATIENCE, patienceOf, type Place } from './place.ts'

/** A bucket, or a prefix in one. */
export class S3 implements Place {
  readonly address: string
  readonly patience = patienceOf(NETWORK_PATIENCE)
  readonly #access: Access

  constructor(location: LocationOf<'s3'>, { credential }: Secrets) {
    const { endpoint, bucket, path, region, accessKeyId } = location
    this.address = formatTargetAddress(location)
    // Without both keys restic would look for others, last of all at a cloud's metadata service.
    if (!accessKeyId || !credential) {
      throw new CroftError(
        'InvalidRequest',
        t('target.needs-credential', { address: this.address }),
      )
    }
    const names = [bucket, ...path.split('/')].filter(Boolean).map(encodeURIComponent)
    this.#access = {
      repository: `s3:${endpoint}/${names.join('/')}`,
      env: {
        AWS_ACCESS_KEY_ID: accessKeyId,
        AWS_SECRET_ACCESS_KEY: credential,
        ...(region !== null && { AWS_DEFAULT_REGION: region }),
      },
    }
  }

  access(): Promise<Access> {
    return Promise.resolve(this.#access)
  }

  /** restic lists nothing but its own files. */
  list(): Promise<null> {
    return Promise.resolve(null)
  }
}
