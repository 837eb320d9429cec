import { createHash } from 'node:crypto'
import { inlinePackage } from '../support/fixtures.ts'

export const ID = 'notes'

/** What the package logs when it finds the data of its other version. */
export const TRESPASS = 'FOREIGN DATA'

export type Major = 1 | 2

/** One version of the service, with data in that version's format. */
export interface Notes {
  major: Major
  text: string
}

export const FRESH: Notes = { major: 1, text: '' }

export const otherThan = (major: Major): Major => (major === 1 ? 2 : 1)

export const versionOf = (major: Major) => `${major}.0.0:0`

/** What is in the volume `main`. The attachment cannot be compressed, so it takes time to send. */
export function filesOf({ major, text }: Notes): Record<string, Buffer> {
  const outputLength = text === '' ? 0 : 1024 * 1024
  return {
    format: Buffer.from(`${major}`),
    entries: Buffer.from(`${major}:${text}`),
    [`index-${major}/terms`]: Buffer.from(text),
    attachment: createHash('shake256', { outputLength }).update(text).digest(),
  }
}

/** Either version migrates from the other: it rewrites files in place, deletes some and adds some. */
const CODE = `
const fs = require('fs')
const { promisify } = require('util')
const VOLUME = '/media/startos/volumes/main/', BACKUP = '/media/startos/backup/main/'
const read = (name) => fs.readFileSync(VOLUME + name, 'utf8')
const write = (name, text) => fs.writeFileSync(VOLUME + name, text)
const rsync = (from, to) =>
  promisify(require('child_process').execFile)('rsync', ['-rlptgoAXH', '--delete', from, to])

function inspect() {
  if (!fs.existsSync(VOLUME + 'index-' + MAJOR) || read('format') !== MAJOR) console.log('${TRESPASS}')
}

function migrate(text) {
  write('format', MAJOR)
  write('entries', MAJOR + ':' + text)
  fs.rmSync(VOLUME + 'index-' + (3 - MAJOR), { recursive: true, force: true })
  fs.mkdirSync(VOLUME + 'index-' + MAJOR)
  write('index-' + MAJOR + '/terms', text)
}

exports.init = async ({ effects, kind }) => {
  if (kind === 'install') migrate(''), write('attachment', '')
  if (kind === 'update') migrate(read('entries').slice(2))
  if (kind === 'restore') await rsync(BACKUP, VOLUME)
  inspect()
  const addSsl = { preferredExternalPort: 443, scheme: 'https', addXForwardedHeaders: false, alpn: null }
  await effects.bind({ id: 'main', internalPort: 8080, preferredExternalPort: 80, addSsl })
  await effects.exportServiceInterface({
    id: 'ui', name: 'Notes', description: '', masked: false, type: 'ui',
    addressInfo: {
      hostId: 'main', internalPort: 8080, scheme: 'http', sslScheme: 'https', username: null, suffix: '',
    },
  })
}

exports.uninit = async () => inspect()
exports.createBackup = async () => (inspect(), fs.mkdirSync(BACKUP), rsync(VOLUME, BACKUP))

exports.main = async () => ({
  async build() {
    inspect()
    const watch = setInterval(inspect, 20)
    const server = require('http').createServer((_, response) =>
      response.setHeader('connection', 'close').end(MAJOR + ' serves ' + read('entries')),
    )
    await new Promise((resolve) => server.listen(8080, resolve))
    return { term: async () => (clearInterval(watch), server.close(), server.closeAllConnections()) }
  },
})
`

export function notesPackage(major: Major): Promise<string> {
  const code = `const MAJOR = '${major}'${CODE}`
  return inlinePackage({ id: ID, version: versionOf(major), code })
}
