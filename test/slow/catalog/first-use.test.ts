import { readFileSync } from 'node:fs'
import { mkdir, rm } from 'node:fs/promises'
import { afterAll, beforeAll, beforeEach, expect, test } from 'vitest'
import { Terminal } from '../../cli/terminal.ts'
import { CROFT, TestServer } from '../../support/server.ts'
import { Mirror } from '../../catalog/mirror.ts'
import { mountCatalog } from '../../catalog/own-catalog.ts'
import { CATALOG } from '../../catalog/support.ts'
import { buildProcesses, expectNoTrace, storedFiles } from '../../catalog/traces.ts'

let server: TestServer
let mirror: Mirror

beforeAll(async () => {
  server = await TestServer.start()
  mirror = await Mirror.beside(server)
})
beforeEach(() => rm(server.paths.cache, { recursive: true, force: true }))
afterAll(() => server?.[Symbol.asyncDispose]())

const install = (options = {}) => server.call('package.install', { id: 'hello', ...options })
const lastNotification = async () => (await server.call('notification.list'))[0].message

test('shows the build in the state, and cancelling it leaves nothing', async () => {
  await using stall = await mirror.stall()
  expect(await install()).toEqual({ version: '1.0.0:0', changed: true })
  await stall.reached()
  const { stateInfo, icon } = (await server.state()).packageData.hello
  expect(icon).toMatch(/^data:image/)
  expect(stateInfo).toMatchObject({ state: 'installing' })
  expect(stateInfo.installingInfo.progress.phases).toMatchObject([
    { name: 'Building', progress: { overall: { total: 100 } } },
    ...['Receiving and verifying', 'Preparing the data', 'Setting up'].map((name) => ({
      name,
      progress: null,
    })),
  ])
  expect(buildProcesses(server)).not.toEqual([])
  await expect(install()).rejects.toThrow('is being installed')

  await server.call('package.cancel-install', { id: 'hello' })
  await expectNoTrace(server)
})

test('on a terminal, shows the progress and is undone by Ctrl-C', async () => {
  await using stall = await mirror.stall()
  using terminal = new Terminal(server, 'croft install hello')
  await terminal.shows('Install Hello 1.0.0:0?')
  terminal.type('\r')
  await stall.reached()
  await terminal.shows('Installing hello: Building: Downloading')
  terminal.type('\x03')
  expect(await terminal.exitCode).toBe(1)
  expect(terminal.text).toContain('hello was not installed. It was cancelled.')
  expect(storedFiles(server)).toEqual([])
})

test('a daemon that is killed in mid-build leaves nothing', async () => {
  await using stall = await mirror.stall()
  await install()
  await stall.reached()
  await server.kill()
  await expect.poll(() => buildProcesses(server), { timeout: 30_000 }).toEqual([])
  await server.restart()
  await expectNoTrace(server)
  await expect.poll(lastNotification).toContain('The server was interrupted')
})

test('a shutdown undoes a build before the daemon ends', async () => {
  await using stall = await mirror.stall()
  await install()
  await stall.reached()
  await server.shutdown()
  expect([...storedFiles(server), ...buildProcesses(server)]).toEqual([])
  await server.restart()
  expect(await lastNotification()).toMatch(/^hello was not installed.*stopping/)
})

test('a caller who waits cancels the build by going away', async () => {
  await using stall = await mirror.stall()
  const cli = server.namespace.spawn([...CROFT, 'install', 'hello'], { env: server.env })
  await stall.reached()
  cli.kill('SIGKILL')
  await expectNoTrace(server)
})

test('a packer that is killed takes its programs along', async () => {
  await using stall = await mirror.stall()
  const outcome = install({ wait: true }).catch((error) => error)
  await stall.reached()
  const isPacker = (pid: number) =>
    readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('packer.js')
  process.kill(buildProcesses(server).find(isPacker)!, 'SIGKILL')
  expect((await outcome).message).toContain('when memory runs out')
  await expectNoTrace(server)
})

test('says when there is no network', async () => {
  await mirror.close()
  await using reopen = new AsyncDisposableStack()
  reopen.defer(() => mirror.listen())
  const { stderr, exitCode } = await server.croft('install', 'hello')
  expect(stderr).toMatch(/^croft: hello was not installed\. .*Check the network/)
  expect(exitCode).toBe(1)
  await expectNoTrace(server)
})

test('says when there is no room', async () => {
  const { builds } = server.paths
  await mkdir(builds, { recursive: true })
  await server.namespace.run(['mount', '-t', 'tmpfs', '-o', 'size=1500k', 'tmpfs', builds])
  await using unmount = new AsyncDisposableStack()
  unmount.defer(async () => void (await server.namespace.run(['umount', builds])))
  await expect(install({ wait: true })).rejects.toThrow(`${server.paths.data} has no room left`)
  await server.namespace.run(['mount', '-o', 'remount,size=4k', builds])
  await expect(server.call('catalog.get', { id: 'pages' })).rejects.toThrow(/^The disk .* no room/)
  expect(await server.namespace.run(['ls', '-A', builds])).toBe('')
  await expectNoTrace(server)
})

test('a running service is not touched by an update whose build fails', async () => {
  await using remove = new AsyncDisposableStack()
  await install({ wait: true })
  remove.defer(() => server.call('package.uninstall', { id: 'hello' }))
  await server.croft('start', 'hello')
  const before = (await server.state()).packageData.hello
  const [{ url }] = await server.call('package.addresses', { id: 'hello' })

  await rm(server.paths.cache, { recursive: true })
  await using stall = await mirror.stall()
  const outcome = install({ reinstall: true, wait: true }).catch((error) => error)
  await stall.reached()
  expect((await server.state()).packageData.hello.stateInfo.state).toBe('updating')
  expect((await server.curl(url)).stdout).toContain('Hello, world!')
  await server.call('package.cancel-install', { id: 'hello' })
  expect(await outcome).toMatchObject({ kind: 'Cancelled' })
  expect((await server.state()).packageData.hello).toEqual(before)
})

test('a third build waits for its turn, and can be cancelled there', async () => {
  const images = { busybox: { source: { debian: { packages: ['busybox-static'], bare: true } } } }
  const sketch = { manifest: { images } }
  await mountCatalog(server, { a: sketch, b: sketch, c: sketch })
  await using restore = new AsyncDisposableStack()
  restore.defer(async () => void (await server.namespace.run(['umount', CATALOG])))
  await using stall = await mirror.stall()
  for (const id of ['a', 'b', 'c']) await install({ id })
  await stall.reached()
  const { progress } = (await server.state()).packageData.c.stateInfo.installingInfo
  expect(progress.phases[0].progress.phases).toMatchObject([{ name: 'Waiting for other builds' }])

  await server.call('package.cancel-install', { id: 'c' })
  await expect.poll(() => server.call('package.list'), { timeout: 30_000 }).toHaveLength(2)
  for (const id of ['b', 'a']) await server.call('package.cancel-install', { id })
  await expectNoTrace(server)
})
