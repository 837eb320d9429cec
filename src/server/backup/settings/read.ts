import { createPrivateKey } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { CroftError } from '../../../core/error.ts'
import { parseAuthority, type AuthorityFile } from '../../network/ca/authority-file.ts'
import { Settings, SETTINGS_FILE, SETTINGS_VERSION } from './format.ts'
import { t } from './messages.ts'

const Versioned = z.object({ version: z.int() })

/** Checks the keys as well: a server with a damaged CA would not start again. */
export async function readSettings(
  folder: string,
): Promise<{ settings: Settings; authority: AuthorityFile }> {
  try {
    const json: unknown = JSON.parse(await readFile(join(folder, SETTINGS_FILE), 'utf8'))
    if (Versioned.parse(json).version > SETTINGS_VERSION) {
      throw new CroftError('Restore', t('settings.newer'))
    }
    const settings = Settings.parse(json)
    if (settings.catalogKey !== null) createPrivateKey(settings.catalogKey)
    return { settings, authority: parseAuthority({ version: 1, ...settings.ca }) }
  } catch (cause) {
    if (cause instanceof CroftError) throw cause
    throw new CroftError('Restore', t('settings.damaged', { where: placeOf(cause) }), { cause })
  }
}

/** Not the error's own text, which may quote a secret. */
function placeOf(error: unknown): string {
  const field = error instanceof z.ZodError ? error.issues[0]?.path.join('.') : null
  return field ? `${SETTINGS_FILE}: ${field}` : SETTINGS_FILE
}
