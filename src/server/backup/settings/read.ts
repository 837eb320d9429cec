import { createPrivateKey } from 'node:crypto'
import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { z } from 'zod'
import { CroftError } from '../../../core/error.ts'
import { parseAuthority, type AuthorityFile } from '../../network/ca/authority-file.ts'
import { nextRunOf } from '../schedules/next-run.ts'
import type { Schedule } from '../schedules/schedule.ts'
import { Settings, SETTINGS_FILE, SETTINGS_VERSION } from './format.ts'
import { t } from './messages.ts'
import { checkNetwork } from './network.ts'

const Versioned = z.object({ version: z.int() })

/** Time to finish a restore and to look at the services, before retention can touch their points. */
const SCHEDULE_PAUSE = 24 * 60 * 60 * 1000

export interface SavedSettings {
  settings: Settings
  authority: AuthorityFile
  schedules: (Schedule & { name: string })[]
}

/** Finds every flaw before anything is changed: a server with a damaged CA would not start again. */
export async function readSettings(folder: string): Promise<SavedSettings> {
  try {
    const json: unknown = JSON.parse(await readFile(join(folder, SETTINGS_FILE), 'utf8'))
    if (Versioned.parse(json).version > SETTINGS_VERSION) {
      throw new CroftError('VersionIncompatible', t('settings.newer'))
    }
    const settings = Settings.parse(json)
    if (settings.catalogKey !== null) createPrivateKey(settings.catalogKey)
    if (settings.network) checkNetwork(settings.network)
    const authority = parseAuthority({ version: 1, ...settings.ca })
    return { settings, authority, schedules: await paused(settings.backups.schedules) }
  } catch (cause) {
    if (cause instanceof CroftError && cause.kind === 'VersionIncompatible') throw cause
    throw new CroftError('Restore', t('settings.damaged', { where: placeOf(cause) }), { cause })
  }
}

function paused(schedules: Settings['backups']['schedules']): Promise<SavedSettings['schedules']> {
  const earliest = new Date(Date.now() + SCHEDULE_PAUSE)
  return Promise.all(
    schedules.map(async (plan) => ({
      ...plan,
      lastRun: null,
      nextRun: await nextRunOf(plan, earliest),
    })),
  )
}

/** Not the error's own text, which may quote a secret. */
function placeOf(error: unknown): string {
  const field = error instanceof z.ZodError ? error.issues[0]?.path.join('.') : null
  return field ? `${SETTINGS_FILE}: ${field}` : SETTINGS_FILE
}
