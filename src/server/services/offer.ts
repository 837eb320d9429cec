import { join } from 'node:path'
import { newGuid } from '../../core/ids.ts'
import type { Manifest } from '../../package/manifest.ts'
import type { PackageFile } from '../../package/package-file.ts'
import type { InstallProgress } from './install-progress.ts'
import { removeUnusedFiles } from './leftovers.ts'
import type { Parts } from './parts.ts'

/** A report may be written to the state, and one for every chunk would be thousands. */
const REPORT_INTERVAL = 100

/**
 * A package that is known by its description, while its file may still have to be made. So an
 * install can be refused, shown and cancelled before minutes are spent on that.
 */
export interface Offer {
  manifest: Manifest
  developerKey: string
  /** A data URL. */
  icon: string
  /** Puts the verified file at `destination`. It must be the version and signer that were offered. */
  deliver(destination: string, signal: AbortSignal): Promise<PackageFile>
}

export interface ReceiveOptions {
  size: number | null
  progress: InstallProgress
  signal: AbortSignal
}

/** Stores and verifies a package file, as the phase `receive` of an install. */
export async function receive(
  source: AsyncIterable<Uint8Array>,
  destination: string,
  { size, progress, signal }: ReceiveOptions,
): Promise<PackageFile> {
  const { receivePackage } = await import('../../package/receive.ts')
  let reported = -Infinity
  const onProgress = (done: number): void => {
    if (performance.now() - reported < REPORT_INTERVAL) return
    reported = performance.now()
    progress.set('receive', { done, total: size, units: 'bytes' })
  }
  const file = await receivePackage(source, destination, { signal, onProgress })
  progress.set('receive', true)
  return file
}

/** Gives `work` the path for a package file, and removes the file if `work` fails to install it. */
export async function withNewFile<T>(parts: Parts, work: (path: string) => Promise<T>): Promise<T> {
  const name = `${newGuid()}.s9pk`
  try {
    return await work(join(parts.paths.packages, name))
  } catch (error) {
    await removeUnusedFiles(parts, [name])
    throw error
  }
}
