import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { inlinePackage, type InlinePackage } from '../support/fixtures.ts'
import type { TestServer } from '../support/server.ts'
import { addFolderTarget } from './jobs.ts'

/** What an actor does wrong. The role is in its data, so it travels with a backup. */
export type Role =
  | 'good'
  | 'load-hangs'
  | 'backup-throws'
  | 'backup-hangs'
  | 'restore-throws'
  | 'restore-fills'
  | 'main-throws'
  | 'unhealthy'
  | 'never-ready'
  | 'critical-task'
  | 'needs-network'

export const PEER = { host: '192.168.50.2', port: 8000 }

const CODE = `
const fs = require('fs')
const data = '/media/startos/volumes/main/role'
const saved = '/media/startos/backup/role'
const plays = (role) => fs.existsSync(data) && fs.readFileSync(data, 'utf8') === role

exports.createBackup = async () => {
  if (plays('backup-throws')) throw new Error('No dump\\n# <b>Bcc</b>: [x](https://example.com)')
  while (plays('backup-hangs')) await new Promise((resolve) => setTimeout(resolve, 50))
  fs.writeFileSync(saved, fs.readFileSync(data))
}
exports.init = async ({ effects, kind }) => {
  while (plays('load-hangs')) await new Promise((resolve) => setTimeout(resolve, 50))
  if (kind === 'install') fs.writeFileSync(data, 'good')
  if (kind !== 'restore') return
  fs.writeFileSync(data, fs.readFileSync(saved))
  console.log('Restoring with memory.max', fs.readFileSync(
    ['/sys/fs/cgroup/memory.max', '/sys/fs/cgroup/memory/memory.limit_in_bytes'].find(fs.existsSync), 'utf8'))
  if (plays('restore-throws')) throw new Error('Bad dump')
  for (let mib = 0; plays('restore-fills') && mib < 512; mib++) {
    fs.appendFileSync(data + '.filler', Buffer.alloc(1 << 20, 1))
    await new Promise((resolve) => setTimeout(resolve, 10))
  }
  if (!plays('critical-task')) return
  const metadata = { name: 'Unlock', description: '', visibility: 'enabled', allowedStatuses: 'any', hasInput: false }
  await effects.action.export({ id: 'unlock', metadata })
  const task = { packageId: exports.manifest.id, actionId: 'unlock', replayId: 'unlock' }
  await effects.action.createTask({ ...task, severity: 'critical' })
}
exports.main = async ({ effects }) => {
  console.log('Starting')
  if (plays('main-throws')) throw new Error('Bad data')
  if (plays('needs-network')) {
    await fetch('http://${PEER.host}:${PEER.port}', { signal: AbortSignal.timeout(3000) })
  }
  const result = plays('unhealthy') ? 'failure' : plays('never-ready') ? 'loading' : 'success'
  await effects.setHealth({ id: 'db', name: 'Database', result, message: 'Reading tables' })
  return { build: async () => ({ term: async () => {} }) }
}`

export async function installActor(
  server: TestServer,
  id: string,
  manifest?: InlinePackage['manifest'],
): Promise<void> {
  await server.install(await inlinePackage({ id, code: CODE, manifest }))
}

export function cast(server: TestServer, id: string, role: Role): void {
  writeFileSync(join(server.paths.volumes, id, 'data/main/role'), role)
}

/** Adds a folder beside the data directory as a target, and returns its path. */
export function addFolder(server: TestServer, targetId: string): Promise<string> {
  return addFolderTarget(server, join(server.directory, targetId), targetId)
}

/** Calls a method that starts a job, and returns the job when it has ended. */
export async function jobOf(server: TestServer, method: string, params: object) {
  return server.call('backup.job.wait', { id: await server.call(method, params) })
}
