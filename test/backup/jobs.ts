import { join } from 'node:path'
import type { TestServer } from '../support/server.ts'

export const PASSWORD = 'correct horse battery'

/** Adds a target, by default `drive` in the server's scratch folder, and gives its path. */
export async function addFolderTarget(
  server: TestServer,
  path = join(server.directory, 'drive'),
  targetId = 'drive',
) {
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
