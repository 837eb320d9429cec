import { statfs } from 'node:fs/promises'
import { CroftError } from '../../../core/error.ts'
import { t } from '../messages.ts'

/** What staging leaves to the services that are running. */
const FLOOR = 32 * 1024 * 1024
const CHECK_INTERVAL = 100

export async function spareBytes(folder: string): Promise<number> {
  const { bavail, bsize } = await statfs(folder)
  return bavail * bsize - FLOOR
}

/** Runs work of unknown size, and ends it before it has filled the disk. */
export async function withinRoom<T>(
  folder: string,
  signal: AbortSignal,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const full = new AbortController()
  const check = async (): Promise<void> => {
    if ((await spareBytes(folder).catch(() => Infinity)) > 0) return
    full.abort(new CroftError('Filesystem', t('stage.no-room')))
  }
  using _timer = setInterval(() => void check(), CHECK_INTERVAL)
  return await work(AbortSignal.any([signal, full.signal]))
}
