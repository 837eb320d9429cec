import { mkdtemp } from 'node:fs/promises'
import { join } from 'node:path'
import { Volumes } from '../../src/server/services/volumes.ts'
import { LonePackage, type Answers } from './lone-package.ts'
import type { TestServer } from './server.ts'

/** Runs the package's `createBackup` on `data`, into the existing `folder`. */
export async function backUp(file: string, data: Volumes, folder: string, answers?: Answers) {
  await using lone = await LonePackage.load(file, data, answers)
  await lone.mountBackup(folder, { readonly: false })
  await lone.link.createBackup()
  return lone.requests
}

/** Runs the package's whole `init` for a restore from `folder`. Missing volumes are made empty. */
export async function restore(file: string, data: Volumes, folder: string, answers?: Answers) {
  await using lone = await LonePackage.load(file, data, answers)
  await lone.mountBackup(folder, { readonly: true })
  await lone.link.init('restore')
  return lone.requests
}

/**
 * Backs an installed package up, deletes its volumes and restores them, all while the server is
 * down. Services that ran start again with the server. It spares a test restic's seconds.
 */
export async function passThroughBackup(server: TestServer, id: string): Promise<void> {
  const file = join(server.paths.packages, (await server.state()).packageData[id].s9pk)
  const data = new Volumes(server.paths, id)
  const folder = await mkdtemp(join(server.directory, 'backup-'))

  await server.shutdown()
  await backUp(file, data, folder)
  await data.remove()
  await restore(file, data, folder)
  await server.restart()
}
