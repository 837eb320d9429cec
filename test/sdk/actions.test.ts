import { createHash, randomBytes } from 'node:crypto'
import { globSync } from 'node:fs'
import { truncate, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { sdkPackage } from '../support/fixtures.ts'
import { TestServer } from '../support/server.ts'

const packed = (name: string) =>
  sdkPackage(join(import.meta.dirname, `packages/actions/${name}.ts`))

let server: TestServer

beforeAll(async () => {
  const board = await packed('board')
  server = await TestServer.start()
  await server.install(board)
})
afterAll(() => server?.[Symbol.asyncDispose]())

const entry = async (id = 'board') => (await server.state()).packageData[id]
const command = (...args: string[]) => server.croft('action', 'board', ...args)
const open = (actionId: string, prefill?: object) =>
  server.call('package.action.get-input', { packageId: 'board', actionId, prefill })

async function run(actionId: string, input: object, eventId?: string) {
  const answer = await server.call('package.action.run', {
    packageId: 'board',
    actionId,
    input,
    eventId,
  })
  return JSON.parse(answer.result.value)
}

test('init exports the actions, and withdraws any other', async () => {
  const { actions } = await entry()
  expect(Object.keys(actions).sort()).toEqual([
    'configure',
    'credentials',
    'draw',
    'import',
    'invite',
  ])
  expect(actions.credentials).toMatchObject({
    hasInput: false,
    visibility: 'enabled',
    access: 'user',
  })
})

test('tasks replace their namesakes, can be cleared, and take every spelling of severity', async () => {
  const tasks = await server.call('package.tasks', { id: 'board' })
  const severities = tasks.map(({ replayId, task }: any) => [replayId, task.severity])
  expect(Object.fromEntries(severities)).toEqual({
    'board:credentials': 'critical',
    high: 'important',
    medium: 'optional',
    low: 'optional',
  })
})

test('a critical task holds the service until the owner has seen the password', async () => {
  await expect(server.call('package.start', { id: 'board' })).rejects.toThrow('Note the password')
  const { result } = JSON.parse((await command('credentials', '--json')).stdout)
  const value = expect.stringMatching(/^[a-zA-Z0-9]{22}$/)
  expect(result.value).toMatchObject([
    { name: 'User', value: 'admin', masked: false, copyable: false, qr: false },
    { type: 'group', value: [{ name: 'Password', value, masked: true, copyable: true, qr: true }] },
  ])
  expect((await entry()).tasks).not.toHaveProperty(['board:credentials'])
})

describe('input', () => {
  const configure = (input: object) => command('configure', '--input', JSON.stringify(input))

  test('a refusal tells programs the path of each problem', async () => {
    await expect(run('configure', { titel: 'x' })).rejects.toMatchObject({
      kind: 'Action',
      info: { problems: [{ path: ['titel'], message: expect.stringContaining('no such field') }] },
    })
  })

  test('that leaves fields out gets their defaults, and later their present values', async () => {
    const given = { rules: 'Be kind', limits: { words: 500 }, peers: [{ host: 'a.example' }] }
    const first = JSON.parse((await configure(given)).stdout)
    expect(first).toEqual({
      title: 'My board',
      token: expect.stringMatching(/^[a-f]{32}$/),
      rules: 'Be kind',
      accent: '#336699',
      opens: null,
      open: true,
      order: 'new',
      feeds: ['rss'],
      limits: { posts: 10, words: 500 },
      peers: [{ host: 'a.example', trusted: false }],
      listener: { selection: 'plain', value: {} },
      smtp: { selection: 'disabled', value: {} },
    })
    expect(
      await run('configure', { limits: { posts: 3 }, listener: { selection: 'tls' } }),
    ).toEqual({
      ...first,
      limits: { posts: 3, words: 500 },
      listener: { selection: 'tls', value: { port: 443 } },
    })
  })

  test('is refused whole, with every wrong field named, by the command and by the package', async () => {
    const before = (await open('configure')).value
    const input = {
      titel: 'Misspelt',
      order: 'top',
      peers: [{ host: 'a' }, { host: 'a' }, { host: 'b c' }],
      listener: { value: { port: 70000 } },
      smtp: { selection: 'system' },
    }
    const { exitCode, stderr } = await configure(input)
    expect(exitCode).toBe(1)
    expect(stderr.match(/(?<=^ {2})\S+(?=:)/gm)).toEqual([
      'titel',
      'peers.2.host',
      'peers.1',
      'listener.value.port',
      'smtp',
    ])
    const refusal = await run('configure', input).catch((error) => error.message)
    expect(stderr).toContain(refusal)
    expect((await open('configure')).value).toEqual(before)
  })

  test('is held against the very form that was shown, which saw the prefill', async () => {
    const forms = [await open('draw', { owner: 'Ada' }), await open('draw')]
    const [first, second] = forms.map(({ spec }) => spec.ticket.default)
    const { eventId } = forms[0]
    await expect(run('draw', { ticket: second }, eventId)).rejects.toThrow(
      `ticket: The choices are: "${first}"`,
    )
    expect(await run('draw', { ticket: first }, eventId)).toEqual({ ticket: first, owner: 'Ada' })
    await expect(run('draw', {}, 'A'.repeat(32))).rejects.toThrow('Open the form again')
  })
})

test('metadata follows what it read with const, change after change', async () => {
  const visibility = async () => (await entry()).actions.invite.visibility
  for (const open of [false, true, false]) {
    await run('configure', { open })
    await expect
      .poll(visibility, { timeout: 20_000 })
      .toEqual(open ? { disabled: 'Anyone can join' } : 'enabled')
  }
})

test('another package can ask for settings in a task, and run the action itself', async () => {
  await run('configure', { title: 'Kept', rules: 'Some', feeds: ['rss'] })
  await server.install(await packed('reader'))
  const tasks = async () => (await entry('reader')).tasks
  const wanted = { feeds: ['atom'] }
  expect(await tasks()).toMatchObject({
    'board:configure': { active: true, task: { input: { accept: [wanted], set: wanted } } },
    'no-rules': { active: true, task: { input: { accept: [{ rules: null }] } } },
  })

  await run('configure', { order: 'top' })
  await run('configure', {}, (await open('configure')).eventId)
  const { stdout } = await server.croft('action', 'reader', 'subscribe')
  expect(JSON.parse(stdout)).toMatchObject({ title: 'Kept', feeds: ['rss', 'atom'] })
  expect(await tasks()).toMatchObject({
    'board:configure': { active: false },
    'no-rules': { active: true },
  })

  await command('configure', '--input', '{"feeds": [], "rules": null}')
  expect(await tasks()).toEqual({ 'board:configure': expect.objectContaining({ active: true }) })
})

describe('a file', () => {
  const kept = () => globSync(join(server.paths.uploads, '*/*'))
  const send = (path: string, ...more: string[]) =>
    command('import', '--file', `source.archive=${path}`, ...more)
  const extra = (path: string) => ['--input', '{"extras": [{}]}', '--file', `extras.0.file=${path}`]

  async function local(name: string, content: string | Buffer): Promise<string> {
    await writeFile(join(server.directory, name), content)
    return join(server.directory, name)
  }

  async function post(...body: string[]) {
    const guid = await server.call('package.action.upload', { packageId: 'board', name: 'a.bin' })
    const socket = ['--unix-socket', server.paths.controlSocket]
    return server.curl(...socket, ...body, `http://localhost/rest/rpc/${guid}`)
  }

  async function upload() {
    const { stdout } = await post('--data-binary', 'abc')
    return { source: { archive: JSON.parse(stdout) } }
  }

  test('reaches the action whole and read-only, and is gone after the run', async () => {
    const content = randomBytes(3 * 2 ** 20)
    const { stdout } = await send(await local('-my pösts=1.bin', content))
    expect(JSON.parse(stdout)).toEqual({
      path: expect.stringMatching(/\/-my pösts=1\.bin$/),
      size: content.length,
      sha256: createHash('sha256').update(content).digest('hex'),
      writing: 'EROFS',
      extras: [],
    })
    expect(kept()).toEqual([])
  })

  test('that is wrong is refused with the reason, and leaves nothing', async () => {
    const huge = await local('huge.bin', '')
    await truncate(huge, 257 * 2 ** 20)
    expect((await send(huge)).stderr).toContain('256 MiB')
    // The command knows the limit, but the server must hold to it for any client.
    expect((await post('-X', 'POST', '--upload-file', huge)).stdout).toContain('256 MiB')
    expect((await send(await local('empty.bin', ''))).stderr).toContain('The archive is empty')
    expect((await send(await local('a.txt', 'a'))).stderr).toMatch(/source\.archive: .*\.bin/)
    expect((await send(server.directory)).stderr).toContain('not a file that you can read')
    expect(kept()).toEqual([])
  })

  test('can go into an entry of a list', async () => {
    const { stdout } = await send(await local('a.bin', 'a'), ...extra(await local('b', 'Extra')))
    expect(JSON.parse(stdout)).toMatchObject({ extras: ['Extra'] })
  })

  test('is not sent if another replaces it, or leaves no room for it', async () => {
    const [small, large] = [await local('small.bin', 'ab'), await local('large.bin', '')]
    await truncate(large, 256 * 2 ** 20 - 1)
    expect((await send(small, ...extra(large))).stderr).toContain('256 MiB')
    expect(kept()).toEqual([])
    const { stdout } = await send(large, '--file', `source.archive=${small}`)
    expect(JSON.parse(stdout)).toMatchObject({ size: 2 })
    expect(kept()).toEqual([])
  })

  test('cannot be stood in for by a path of the package', async () => {
    const archive = { path: '/media/startos/volumes/main/a.bin', commitment: { hash: '', size: 0 } }
    await expect(run('import', { source: { archive } })).rejects.toThrow('not among the uploads')
  })

  test('is removed when its action may not run', async () => {
    await server.croft('start', 'board')
    await expect(run('import', await upload())).rejects.toThrow(/stop/i)
    expect(kept()).toEqual([])
    await server.croft('stop', 'board')
  })

  test('that no action took outlasts neither the daemon nor the sandbox', async () => {
    await upload()
    expect(kept()).toHaveLength(1)
    await server.kill()
    await server.restart()
    expect(kept()).toEqual([])
    expect(await run('import', await upload())).toMatchObject({ size: 3 })

    await upload()
    await server.call('package.rebuild', { id: 'board' })
    expect(globSync(join(server.paths.uploads, '*'))).toEqual([])
  })
})
