import { TOTP } from 'otpauth'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { localClient } from '../../src/client/node.ts'
import { followLocale } from '../../src/core/i18n/locale.ts'
import { spawnPacker } from '../../src/server/marketplace/packer/spawn.ts'
import { Terminal } from '../cli/terminal.ts'
import { fixture } from '../support/fixtures.ts'
import { scratchFolder } from '../support/scratch.ts'
import { TestServer } from '../support/server.ts'
import { languageOfSandbox } from './sandbox-language.ts'

const password = 'correct horse battery'
let server: TestServer

beforeAll(async () => {
  server = await TestServer.start({ env: { LANG: 'fr_FR.UTF-8' } })
  await server.call('setup.execute', { password, language: 'de_DE' })
})
afterAll(() => server?.[Symbol.asyncDispose]())

const refusal = () => server.call('auth.login', { password: 'wrong' }).catch((it) => it.message)

test('speaks the language chosen at setup or later, across a restart, and else that of LANG', async () => {
  expect(await refusal()).toContain('Das Passwort ist falsch')
  await server.call('server.set-language', { language: 'pl_PL' })
  expect(await refusal()).toContain('Hasło jest błędne')
  await server.restart()
  expect(await refusal()).toContain('Hasło jest błędne')
  await server.call('server.set-language', { language: null })
  expect(await refusal()).toContain('Le mot de passe est incorrect')
  await expect(server.call('server.set-language', { language: 'xx' })).rejects.toThrow('en_US')
})

test('gives a package the new language with its next sandbox', async () => {
  await server.call('server.set-language', { language: 'es_ES' })
  await server.install(await fixture('web'))
  await server.call('server.set-language', { language: 'en_US' })
  expect(languageOfSandbox(server)).toBe('es_ES')
  await server.call('package.rebuild', { id: 'web' })
  expect(languageOfSandbox(server)).toBe('en_US')
})

test('builds packages in the chosen language, whatever LANG says', async () => {
  followLocale(() => 'de_DE')
  onTestFinished(() => followLocale(() => null))
  const folders = [await scratchFolder()]
  const options = { env: {}, signal: new AbortController().signal, onReport: () => undefined }
  const described = await spawnPacker({ job: 'describe', input: { folders } }, options)
  expect(JSON.stringify(described)).toMatch(/ (kein|nicht|fehlt)/)
})

test('takes a name, trimmed, and refuses one that is empty or has a line break', async () => {
  await server.call('server.set-name', { name: ' Attic ' })
  for (const name of [' ', 'a\nb', 'a'.repeat(65)]) {
    await expect(server.call('server.set-name', { name })).rejects.toThrow('name')
  }
  expect((await server.state()).serverInfo.name).toBe('Attic')
})

test('the client and croft login take a code, until reset-password turns that off', async () => {
  await server.call('server.set-language', { language: 'en_US' })
  const { secret } = await server.call('auth.totp.begin')
  const code = new TOTP({ secret }).generate()
  const { recoveryCodes } = await server.call('auth.totp.enable', { password, code })
  const login = ['--host', 'https://127.0.0.1', '--ca', server.caFile, 'login']
  const piped = (...args: string[]) =>
    server.croftWith({ input: password, env: { LANG: 'C' } }, ...args, '--password-stdin')

  expect(await piped(...login)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('--code'),
  })
  const used = await piped(...login, '--code', code)
  expect(used).toMatchObject({ exitCode: 1, stdout: '' })
  expect(used.stderr).toMatch(/^[^\n]*has been used[^\n]*\n$/)
  expect(await piped(...login, '--code', recoveryCodes[0])).toMatchObject({ exitCode: 0 })

  const client = localClient(server.paths.controlSocket)
  onTestFinished(() => client.close())
  await client.logIn(password, { code: recoveryCodes[2] })
  expect(client.token).not.toBeNull()

  using terminal = new Terminal(server, `export LANG=C; croft ${login.join(' ')}`)
  await terminal.shows('Password')
  terminal.type(`${password}\r`)
  await terminal.shows('authenticator app')
  terminal.type(`${recoveryCodes[1]}\r`)
  expect(await terminal.exitCode).toBe(0)

  expect((await piped('reset-password')).stderr).toContain('Two-factor sign-in is now off')
  expect((await piped('reset-password')).stderr).not.toContain('Two-factor')
  expect(await piped(...login)).toMatchObject({ exitCode: 0 })
})
