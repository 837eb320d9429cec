import { cpSync, existsSync, mkdirSync } from 'node:fs'
import { join } from 'node:path'
import type { TestServer } from '../support/server.ts'

export const PASSWORD = 'correct horse battery'

/** Makes an empty repository whose key takes no time to derive, where restic's own take half a second. */
export function makeQuickRepository(path: string): void {
  cpSync(join(import.meta.dirname, 'repository'), path, { recursive: true })
  for (const folder of ['data', 'index', 'locks', 'snapshots']) mkdirSync(join(path, folder))
}

/** Adds a target, and gives its path. A folder that does not exist yet gets a quick repository. */
export async function addFolderTarget(
  server: TestServer,
  path = join(server.directory, 'drive'),
  targetId = 'drive',
) {
  if (!existsSync(server.namespace.reach(path))) makeQuickRepository(server.namespace.reach(path))
  const location = { type: 'folder', path }
  await server.call('backup.target.add', { targetId, location, password: PASSWORD })
  return path
}

async function job(server: TestServer, method: string, params: object) {
  const id = await server.call(method, { targetId: 'drive', ...params })
  return server.call('backup.job.wait', { id })
}

/** Each gives the job when it has ended, whether or not it succeeded. */
export const backUp = (server: TestServer, params = {}) => job(server, 'backup.create', params)
export const restore = (server: TestServer, params = {}) =>
  job(server, 'package.backup.restore', params)
