import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { own } from '../../../core/own.ts'
import type { CertificateAuthority } from '../../network/ca/authority.ts'
import type { State } from '../../state/model.ts'
import { smtpOf } from '../../system/smtp.ts'
import type { BackupParts } from '../backups.ts'
import { readCatalogKey } from './catalog-key.ts'
import { Settings, SETTINGS_FILE, SETTINGS_VERSION } from './format.ts'
import { networkOf } from './network.ts'

/** Fills the `server` folder of a restore point that is bound for `targetId`. */
export async function saveSettings(
  { store, network, paths }: Pick<BackupParts, 'store' | 'network' | 'paths'>,
  folder: string,
  targetId: string,
): Promise<void> {
  const { state } = store
  const { passwordHash, totp } = state.private.auth
  // Parsing drops what is no part of the format, and proves now that the file can be read later.
  const settings = Settings.parse({
    version: SETTINGS_VERSION,
    server: state.public.serverInfo,
    ui: state.public.ui,
    mail: smtpOf(state),
    owner: passwordHash === null ? null : { passwordHash, twoFactor: totp },
    backups: backupsOf(state, targetId),
    ca: await authorityOf(network.ca, Object.keys(state.public.packageData)),
    catalogKey: await readCatalogKey(paths.catalogKey),
    network: networkOf(state),
  } satisfies Settings)
  await mkdir(folder, { recursive: true, mode: 0o700 })
  await writeFile(join(folder, SETTINGS_FILE), JSON.stringify(settings, null, 2), { mode: 0o600 })
}

function backupsOf(state: State, savedTo: string): Settings['backups'] {
  const { targets, schedules, mailTo } = state.public.backups
  return {
    savedTo,
    targets: Object.entries(targets).flatMap(([id, { location }]) => {
      const secrets = own(state.private.backups.targets, id)
      return secrets ? [{ id, location, ...secrets }] : []
    }),
    schedules: Object.entries(schedules).map(([name, schedule]) => ({ name, ...schedule })),
    mailTo,
  }
}

async function authorityOf(ca: CertificateAuthority, ids: string[]): Promise<Settings['ca']> {
  const secrets = await Promise.all(
    ids.map(async (id) => {
      const secret = await ca.secretOf(id)
      return secret ? [[id, secret.toString('base64')] as const] : []
    }),
  )
  return { ...ca.stored, packageSecrets: Object.fromEntries(secrets.flat()) }
}
