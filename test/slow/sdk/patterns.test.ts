import { readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from 'vitest'
import { Volumes } from '../../../src/server/services/volumes.ts'
import { backUp, restore } from '../../support/backups.ts'
import { sdkPackage } from '../../support/fixtures.ts'
import { LonePackage } from '../../support/lone-package.ts'
import { Namespace } from '../../support/namespace.ts'
import { scratchFolder } from '../../support/scratch.ts'
import { TestServer } from '../../support/server.ts'

const PATIENCE = { timeout: 60_000, interval: 50 }

const resources = new AsyncDisposableStack()
let server: TestServer
let wiki: string

const source = (name: string) => join(import.meta.dirname, `../../sdk/packages/${name}.ts`)
const entry = async (id: string) => (await server.state()).packageData[id]

async function start(id: string): Promise<void> {
  await server.call('package.start', { id })
  await server.call('package.wait', { id, until: 'healthy', timeout: 60_000 })
}

beforeAll(async () => {
  wiki = await sdkPackage(source('patterns/wiki-1'))
  const lan = resources.use(await Namespace.create())
  const ends = { address: '192.168.50.1/24', peerAddress: '192.168.50.2/24' }
  server = resources.use(await TestServer.start({ prepare: (host) => host.link(lan, ends) }))
})

afterAll(() => resources.disposeAsync())

describe('a package', () => {
  const id = 'wiki'
  const inVolume = (path: string) => join(server.paths.volumes, id, 'data/main', path)
  const stored = async () => JSON.parse(await readFile(inVolume('store.json'), 'utf8'))
  const tasks = async () => Object.keys((await entry(id)).tasks).sort()
  const reveal = () => server.call('package.action.run', { packageId: id, actionId: 'reveal' })

  async function notes(name: string): Promise<any[]> {
    const lines = (await readFile(inVolume(`${name}.jsonl`), 'utf8')).trim().split('\n')
    return lines.map((line) => JSON.parse(line))
  }

  beforeEach(() => server.install(wiki))
  afterEach(() => server.call('package.uninstall', { id, force: true }))

  test('keeps its password when the step that made it runs again for a watched value', async () => {
    const before = await stored()
    await writeFile(inVolume('settings.json'), '{"skin": "dark"}')
    await expect.poll(() => notes('kinds'), PATIENCE).toHaveLength(2)
    expect(await stored()).toEqual(before)

    await server.call('package.rebuild', { id })
    await writeFile(inVolume('settings.json'), '{"skin": "light"}')
    await expect.poll(() => notes('kinds'), PATIENCE).toEqual(['install', 'install', null, null])
  })

  test('gains no task at a rebuild, and starts with an important one open', async () => {
    expect(await tasks()).toEqual(['wiki:mail', 'wiki:reveal'])
    await reveal()
    await server.call('package.rebuild', { id })
    await start(id)
    expect(await tasks()).toEqual(['wiki:mail'])
  })

  test('makes a secret in a migration, unless the data has one', async () => {
    const next = await sdkPackage(source('patterns/wiki-2'))
    const { login } = await stored()
    await server.install(next)
    const migrated = await stored()
    expect(migrated).toEqual({ login, cookieKey: expect.stringMatching(/^[a-zA-Z0-9]{22}$/) })
    await server.install(wiki)
    await server.install(next)
    expect(await stored()).toEqual(migrated)
  })

  test('is held by a critical task that it sets while declaring a dependency', async () => {
    await server.install(await sdkPackage(source('actions/board')))
    await reveal()
    await writeFile(inVolume('settings.json'), '{"feed": "atom"}')
    await expect.poll(() => entry(id), PATIENCE).toHaveProperty('currentDependencies.board')
    await expect(server.call('package.start', { id })).rejects.toThrow('The wiki reads Atom')
    const input = JSON.stringify({ title: 'News', feeds: ['atom'] })
    await server.croft('action', 'board', 'configure', '--input', input)
    await start(id)
  })

  test('runs as its image’s user, and gets plain HTTP from a browser’s HTTPS', async () => {
    await reveal()
    await start(id)
    expect((await entry(id)).statusInfo.health.files.message).toBe('app\napp\nroot\n')
    const rows: { url: string }[] = await server.call('package.addresses', { id })
    const { url } = rows.find((row) => row.url.startsWith('https://127.0.0.1'))!
    expect((await server.curl(url)).stdout).toBe('https')
  })

  test('restarts for any change in a file or an interface that it read whole', async () => {
    await reveal()
    await start(id)
    const latest = async () => (await notes('main')).at(-1)
    expect(await latest()).toMatchObject({ masked: true, store: await stored() })
    await writeFile(inVolume('store.json'), '{"login": "chosen"}')
    await expect.poll(latest, PATIENCE).toMatchObject({ store: { login: 'chosen' } })

    const domain = { package: id, host: 'web', fqdn: 'wiki.example.com', gateway: 'eth0' }
    await server.call('package.host.address.domain.public.add', domain)
    await expect.poll(async () => (await latest()).names, PATIENCE).toContain(domain.fqdn)
  })
})

test('a restore keeps the password, and asks the owner again to look at it', async () => {
  const emptyData = async () => {
    const folder = await scratchFolder()
    return new Volumes({ volumes: folder, snapshots: folder }, 'wiki')
  }
  const read = (data: Volumes, name: string) =>
    readFile(join(data.directoryOf('main'), name), 'utf8')
  const [original, restored, folder] = [await emptyData(), await emptyData(), await scratchFolder()]
  {
    await using lone = await LonePackage.load(wiki, original)
    await lone.link.init('install')
  }
  await backUp(wiki, original, folder)
  const requests = await restore(wiki, restored, folder)

  expect(await read(restored, 'kinds.jsonl')).toBe('"install"\n"restore"\n')
  expect(await read(restored, 'store.json')).toBe(await read(original, 'store.json'))
  expect(requests.map(({ args }) => args)).toContainEqual(
    expect.objectContaining({ replayId: 'wiki:reveal', severity: 'critical' }),
  )
})

test('a command that must succeed in init fails the install, with what it printed', async () => {
  const unfit = await sdkPackage(source('patterns/unfit'))
  await expect(server.install(unfit)).rejects.toThrow('No licence key')
  expect(await entry('unfit')).toBeUndefined()
})

test('an action reaches the PostgreSQL beside it, with the stored password alone', async () => {
  await server.install(await sdkPackage(source('patterns/queried'), { image: 'postgres' }))
  await start('sidecar')
  const call = { packageId: 'sidecar', actionId: 'ask' }
  expect(JSON.parse((await server.call('package.action.run', call)).result.value)).toEqual({
    greeting: 'N',
    right: 'postgres\n',
    wrong: expect.stringContaining('password authentication failed'),
  })
}, 600_000)
