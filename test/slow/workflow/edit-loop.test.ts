import { existsSync } from 'node:fs'
import { readdir, stat, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { run } from '../../../src/core/run.ts'
import { PackageFile } from '../../../src/package/package-file.ts'
import { newPackage } from '../../../src/package/scaffold/new-package.ts'
import { packageFolder, squashfs, writeFiles } from '../../package/folder.ts'
import { busyboxImage } from '../../support/images.ts'
import { until } from '../../support/process.ts'
import { TestServer } from '../../support/server.ts'
import { Author, frontPage, Watch } from '../../workflow/author.ts'

let server: TestServer
let pack: string

beforeAll(async () => {
  server = await TestServer.start()
  pack = `croft pack --image app=${await busyboxImage()}`
})
afterAll(() => server?.[Symbol.asyncDispose]())

async function authorOf(id: string): Promise<Author> {
  const author = await Author.create(server)
  author.directory = await newPackage(author.home, id)
  return author
}

test('goes on through every kind of mistake, keeps the data, and leaves nothing', async () => {
  const author = await authorOf('looped')
  const watch = new Watch(author, `${pack} --watch --install`)
  expect(await watch.round()).toContain('looped is running and healthy')
  await server.croft('action', 'looped', 'set-greeting', '--input', '{"greeting": "<Kept>"}')

  await author.edit('startos/page.ts', 'export function', 'export funktion')
  expect(await watch.round()).toContain('startos/page.ts:1: ')
  expect(await frontPage(server, 'looped')).toContain('&#60;Kept&#62;')

  await author.edit('startos/page.ts', 'export funktion', 'export function')
  expect(await watch.round()).toContain('the same as before')

  await author.edit('startos/init.ts', 'store.merge(effects, {})', 'Promise.reject("No init")')
  expect(await watch.round()).toContain('No init')

  await author.edit('startos/init.ts', 'Promise.reject("No init")', 'store.merge(effects, {})')
  await author.edit('startos/page.ts', '  return `', '  throw Error("No page")\n  return `')
  expect(await watch.round()).toContain('No page')

  await author.edit('startos/main.ts', '(effects, PORT)', '(effects, 1)')
  await author.edit('startos/page.ts', '  throw Error("No page")\n  return `', '  return `Mended')
  await watch.says('Installed looped')
  await author.edit('startos/main.ts', '(effects, 1)', '(effects, PORT)')
  expect(await watch.round()).toMatch(/^(?![^]*croft: )[^]*running and healthy/)
  expect(await frontPage(server, 'looped')).toMatch(/Mended[^]*Kept/)

  expect(await watch.interrupt()).toBe(0)
  expect(await readdir(join(author.home, 'tmp'))).toEqual([])
  expect((await readdir(author.directory)).filter((name) => name.includes('.s9pk'))).toEqual([
    'looped.s9pk',
  ])
})

test('--watch alone needs no server, and builds an image again only when it may differ', async () => {
  const author = await Author.create()
  const directory = await packageFolder({ images: { main: {} } }, { 'rootfs/a': 'First' })
  author.directory = directory
  const outside = await writeFiles(join(author.home, 'outside'), { a: 'First' })
  const imageSays = async () =>
    squashfs(await PackageFile.open(join(directory, 'packed'))).read('a')
  const watch = new Watch(author, `croft pack --watch -o packed --image main=dir:${outside}`)
  await watch.round()

  await writeFile(join(outside, 'a'), 'Second')
  await author.edit('javascript/index.js', 'Sample', 'Changed')
  expect(await watch.round()).toMatch(/Changed: javascript\/index.js\n.*\/packed\n/)
  expect(await imageSays()).toBe('First')

  await writeFile(join(directory, 'rootfs/a'), 'Second')
  await watch.round()
  expect(await imageSays()).toBe('Second')
})

test('--install fails before it packs if there is no server', async () => {
  const author = await Author.create()
  author.directory = await packageFolder()
  expect(await author.attempt('croft pack --install')).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('no-server'),
  })
  expect(existsSync(join(author.directory, 'sample.s9pk'))).toBe(false)
})

test('--install leaves a service with a critical task stopped, and refuses another key', async () => {
  const author = await authorOf('blocked')
  const task = "sdk.action.createOwnTask(effects, { id: 'set-greeting' }, 'critical')"
  await author.edit('startos/init.ts', 'store.merge(effects, {})', task)
  expect((await author.run(`${pack} --install`)).stderr).toContain('blocked was not started')

  author.env['SUDO_USER'] = 'ada'
  author.env['XDG_CONFIG_HOME'] = join(author.home, 'root')
  const { exitCode, stderr } = await author.attempt(`${pack} --install`)
  expect(exitCode).toBe(1)
  expect(stderr).toContain('signed with root’s key, not with that of ada')
  expect(stderr).toContain(`install ${author.directory}/blocked.s9pk --trust-new-key`)
})

test('an author who is not root packs as themselves, and sudo only installs', async () => {
  const author = await authorOf('modest')
  // Enough for a stand-in for sudo to become root, and not enough to open root's socket.
  const mayBecomeRoot = ['--inh-caps=+setuid,+setgid', '--ambient-caps=+setuid,+setgid']
  author.prefix = ['setpriv', '--reuid=65534', '--regid=65534', '--clear-groups', ...mayBecomeRoot]
  author.env['HOME'] = author.home
  await author.provide('sudo', 'exec setpriv --reuid=0 --regid=0 --clear-groups "$@"')
  await run(['chown', '-R', '--no-dereference', '65534:65534', author.home])
  await author.edit('startos/main.ts', '(effects, PORT)', '(effects, 1)')

  const watch = new Watch(author, `${pack} --watch --install`)
  expect(await watch.says('Installed modest')).toContain('installing goes through sudo')
  await author.edit('startos/main.ts', '(effects, 1)', '(effects, PORT)')
  expect(await watch.round()).toMatch(/^(?![^]*croft: )[^]*running and healthy/)

  for (const path of ['modest/modest.s9pk', 'config/croft/signing-key.pem']) {
    expect((await stat(join(author.home, path))).uid).toBe(65534)
  }
  expect(await watch.interrupt()).toBe(0)
})

test('installs over HTTPS, and a Ctrl-C in the middle undoes that round', async () => {
  const author = await authorOf('remote')
  const password = 'correct horse battery'
  await server.croftWith({ input: password }, 'setup', '--password-stdin')
  author.env['CROFT_TOKEN'] = (await server.call('auth.login', { password })).session
  author.prefix = [...server.namespace.wrap(['env'], author.directory)]
  const target = `--host https://127.0.0.1 --ca ${server.caFile}`
  const watch = new Watch(author, `${pack} --watch --install ${target}`)
  expect(await watch.round()).toContain('remote is running and healthy')

  const hang = "sdk.volumes.main.writeFile('begun', '').then(() => new Promise(() => {}))"
  await author.edit('startos/init.ts', 'store.merge(effects, {})', hang)
  const begun = join(server.paths.volumes, 'remote/data/main/begun')
  await until('init to begin', () => existsSync(begun))
  expect(await watch.interrupt()).toBe(0)

  expect(existsSync(begun)).toBe(false)
  await server.call('package.wait', { id: 'remote', until: 'healthy' })
  expect(await readdir(join(author.home, 'tmp'))).toEqual([])
})
