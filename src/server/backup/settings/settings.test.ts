import { X509Certificate } from 'node:crypto'
import { subscribe, unsubscribe } from 'node:diagnostics_channel'
import { readdir, readFile, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { openParts } from '../../../../test/api/parts.ts'
import { scratchFolder } from '../../../../test/support/scratch.ts'
import { verifyPassword } from '../../auth/password.ts'
import { catalogSigner } from '../../marketplace/catalog-key.ts'
import { CertificateAuthority } from '../../network/ca/authority.ts'
import type { Network } from '../../network/network.ts'
import type { PackageEntry } from '../../services/state.ts'
import type { StepEvent } from '../../steps.ts'
import { smtpOf } from '../../system/smtp.ts'
import { NewLocation } from '../targets/schemas.ts'
import { restoreSettings } from './restore.ts'
import { saveSettings } from './save.ts'

/** As the first release with backups wrote it. It is never changed. */
const VERSION_1 = join(import.meta.dirname, 'fixtures/version-1')
const saved = JSON.parse(await readFile(join(VERSION_1, 'settings.json'), 'utf8'))

/** A real state and a real CA, without the edge. */
async function blankServer() {
  const parts = await openParts()
  const caFolder = join(parts.paths.data, 'ca')
  const ca = await CertificateAuthority.open({ directory: caFolder })
  const network = {
    ca,
    replaceAuthority: (next) => ca.replace(next),
    update: (recipe) => parts.store.update(recipe),
  } as Network
  const addTarget = (name: string, path: string) =>
    parts.store.update((state) => {
      const location = { type: 'folder', path, mountPoint: '/' } as const
      const addedAt = new Date().toISOString()
      state.public.backups.targets[name] = { location, addedAt, lastBackups: {}, lastCheck: null }
      state.private.backups.targets[name] = { password: 'new', credential: null, privateKey: null }
    })
  return { ...parts, network, caFolder, addTarget }
}

async function folderWith(text: string): Promise<string> {
  const folder = await scratchFolder()
  await writeFile(join(folder, 'settings.json'), text)
  return folder
}

test('opens version 1, and saves the same again', async () => {
  const server = await blankServer()
  await restoreSettings(server, VERSION_1, 'usb')
  const { state } = server.store
  expect(state.public.serverInfo).toMatchObject({ name: 'Attic', language: 'de_DE' })
  expect(await verifyPassword('the old password', state.private.auth.passwordHash!)).toBe(true)
  expect(smtpOf(state)).toEqual(saved.mail)
  expect(JSON.stringify(state.public)).not.toMatch(/secret-|argon2|PRIVATE/)
  const { chain } = await server.network.ca.leaf(['attic.local'])
  const intermediate = new X509Certificate(saved.ca.intermediate.certificate)
  expect(new X509Certificate(chain[0]).verify(intermediate.publicKey)).toBe(true)

  await server.store.update((state) => {
    state.public.packageData['web'] = { hosts: {} } as PackageEntry
    const times = { loggedIn: '', lastActive: '' }
    state.private.auth.sessions['phone'] = { tokenHash: 'token', userAgent: null, ...times }
  })
  const file = join(await scratchFolder(), 'server/settings.json')
  await saveSettings(server, join(file, '..'), 'usb')
  const { network, ...rest } = JSON.parse(await readFile(file, 'utf8'))
  expect(rest).toEqual(saved)
  expect(network).toMatchObject({ gateways: [], acme: {} })
  expect((await stat(file)).mode & 0o777).toBe(0o600)
})

test('opens version 1 with network settings, and saves the same again', async () => {
  const server = await blankServer()
  await server.store.update((state) => void (state.private.network.defaultGateway = 'eth0'))
  const network = JSON.parse(await readFile(join(VERSION_1, 'network.json'), 'utf8'))
  await restoreSettings(server, await folderWith(JSON.stringify({ ...saved, network })), 'usb')
  const { state } = server.store
  const privateKey = state.private.network.wireguard['wg:2']!.privateKey
  expect(network.gateways[0].file).toContain(privateKey)
  expect(JSON.stringify(state.public)).not.toContain(privateKey)

  const folder = await scratchFolder()
  await saveSettings(server, folder, 'usb')
  expect(JSON.parse(await readFile(join(folder, 'settings.json'), 'utf8')).network).toEqual(network)
})

test('adds a saved gateway beside another that has its id, and only once', async () => {
  const server = await blankServer()
  const network = JSON.parse(await readFile(join(VERSION_1, 'network.json'), 'utf8'))
  const [gateway] = network.gateways
  const file = gateway.file.replace('PrivateKey = YWFh', 'PrivateKey = enp6')
  const other = { ...network, gateways: [{ ...gateway, file }], publicDomains: {} }
  for (const one of [{ ...other, defaultOutbound: null }, network, network]) {
    const folder = await folderWith(JSON.stringify({ ...saved, network: one }))
    await restoreSettings(server, folder, 'usb')
  }
  const { wireguard, defaultOutbound, host } = server.store.state.public.serverInfo.network
  expect(Object.keys(wireguard)).toEqual(['wg:2', 'wg:1'])
  expect(defaultOutbound).toBe('wg:1')
  expect(host.publicDomains['attic.example.com']?.gateway).toBe('wg:1')
})

test('takes every character that a target may have, or no backup could be made', async () => {
  const [server, folder] = [await blankServer(), await scratchFolder()]
  const odd = 'a\t\x1b\x7f\u2028😀'
  const given = { type: 'smb', host: '::1', share: odd, path: odd, user: odd }
  await server.addTarget('odd', '/')
  await server.store.update((state) => {
    Object.assign(state.public.backups.targets['odd']!, { location: NewLocation.parse(given) })
  })
  await saveSettings(server, folder, 'usb')
  const other = await blankServer()
  await restoreSettings(other, folder, 'usb')
  expect(other.store.state.public.backups.targets['odd']?.location).toMatchObject(given)
})

test('a server that has a password keeps it, and gets no second factor', async () => {
  const server = await blankServer()
  await server.store.update((state) => void (state.private.auth.passwordHash = 'set here'))
  await restoreSettings(server, VERSION_1, 'usb')
  expect(server.store.state.private.auth).toMatchObject({ passwordHash: 'set here', totp: null })
  expect(server.store.state.public.serverInfo.id).toBe(saved.server.id)
})

test('schedules follow the target that has moved, and no target takes another’s name', async () => {
  const server = await blankServer()
  // What the old server knew as `usb`, under the name that it had for its SFTP server.
  await server.addTarget('nas', '/media/rescue')
  const before = server.store.state.public.backups.targets['nas']
  await restoreSettings(server, VERSION_1, 'nas')

  const { targets, schedules } = server.store.state.public.backups
  expect(Object.keys(targets).sort()).toEqual(['cloud', 'nas', 'nas-2', 'share'])
  expect(targets['nas']).toEqual(before)
  expect(server.store.state.private.backups.targets).toMatchObject({
    nas: { password: 'new' },
    'nas-2': { password: 'secret-nas' },
  })
  expect(schedules).toMatchObject({ nightly: { targetId: 'nas' }, weekly: { targetId: 'nas-2' } })

  await restoreSettings(server, VERSION_1, 'nas')
  expect(server.store.state.public.backups).toMatchObject({ targets, schedules })
  expect(Object.keys(server.store.state.public.backups.targets)).toHaveLength(4)
})

test('no restored schedule runs within a day', async () => {
  const server = await blankServer()
  const tomorrow = Date.now() + 24 * 60 * 60 * 1000
  await restoreSettings(server, VERSION_1, 'usb')
  const schedules = Object.values(server.store.state.public.backups.schedules)
  expect(schedules.map(({ nextRun }) => Date.parse(nextRun) > tomorrow)).toEqual([true, true])
})

test('keeps the CA and the catalog key that it replaces, and a package’s present keys', async () => {
  const server = await blankServer()
  const { paths, network, caFolder } = server
  await catalogSigner(paths.catalogKey)
  const { key } = await network.ca.leaf(['web.local'], 'ecdsa', 'web')
  const files = [paths.catalogKey, join(caFolder, 'authority.json')]
  const before = await Promise.all(files.map((file) => readFile(file, 'utf8')))
  await restoreSettings(server, VERSION_1, 'usb')
  await restoreSettings(server, VERSION_1, 'usb')

  const kept = (await readdir(paths.data, { recursive: true })).filter((name) =>
    name.includes('.replaced-'),
  )
  const texts = await Promise.all(kept.map((name) => readFile(join(paths.data, name), 'utf8')))
  expect(texts.sort()).toEqual(before.sort())
  expect((await network.ca.leaf(['web.local'], 'ecdsa', 'web')).key).toBe(key)
})

test.each(['restore.keys', 'restore.authority', 'restore.settings'])(
  'can be repeated after a failure at %s',
  async (name) => {
    const server = await blankServer()
    const fail = (message: unknown): void => {
      const event = message as StepEvent
      if (event.name === name) event.holds.push(Promise.reject(new Error('broken')))
    }
    subscribe('croft:step', fail)
    await expect(restoreSettings(server, VERSION_1, 'usb')).rejects.toThrow('broken')
    unsubscribe('croft:step', fail)
    expect(server.store.state.private.auth.passwordHash).toBeNull()

    await restoreSettings(server, VERSION_1, 'usb')
    expect(server.store.state.public.serverInfo.id).toBe(saved.server.id)
    const reopened = await CertificateAuthority.open({ directory: server.caFolder })
    expect(reopened.rootPem).toBe(saved.ca.root.certificate)
  },
)

const changed = (change: object) => JSON.stringify({ ...saved, ...change })
const [nightly] = saved.backups.schedules

test.each([
  ['a file cut short', JSON.stringify(saved).slice(0, 900), 'cannot be read'],
  ['a later format', changed({ version: 2 }), 'Update Croft'],
  [
    'a line break in a mail header',
    changed({ mail: { ...saved.mail, from: 'a\nb' } }),
    'mail.from',
  ],
  ['a catalog key that is none', changed({ catalogKey: 'secret-key' }), 'cannot be read'],
  [
    'a CA with another’s key',
    changed({ ca: { ...saved.ca, root: { ...saved.ca.root, key: saved.ca.intermediate.key } } }),
    'cannot be read',
  ],
  [
    'a schedule without a time',
    changed({ backups: { ...saved.backups, schedules: [{ ...nightly, cron: 'never' }] } }),
    'cannot be read',
  ],
])('refuses %s, and changes nothing', async (_, text, message) => {
  const server = await blankServer()
  const snapshot = async () => ({
    state: structuredClone(server.store.state),
    files: await readdir(server.paths.data, { recursive: true }),
  })
  const before = await snapshot()
  const error = await restoreSettings(server, await folderWith(text), 'usb').catch((e) => e)
  expect(error.message).toContain(message)
  expect(error.message).not.toContain('secret-')
  expect(await snapshot()).toEqual(before)
})
