import { mkdir, symlink } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { installationRoot } from '../../../src/core/installation.ts'
import { compile, COMPILES } from '../../support/compile.ts'
import { TestServer } from '../../support/server.ts'
import { Author, frontPage } from '../../workflow/author.ts'
import { Reader } from '../../workflow/tutorial.ts'

// The sections after these need npm's registry and a large image. They are among the slow tests.
test('the tutorial leads to a service with an action and tests', { timeout: 600_000 }, async () => {
  await using server = await TestServer.start()
  const author = await Author.create(server)
  const reader = await Reader.open(author)
  const page = () => expect.poll(() => frontPage(server, 'greeter'), { timeout: 60_000 })

  expect(await reader.follow('Make a package')).not.toContain('could not be built')
  expect(await reader.follow('Run it')).toMatch(/running and healthy\.\n +https:/)
  await page().toContain('<h1>Ahoy</h1>')
  const log = async () => (await server.croft('logs', 'greeter')).stdout
  await expect.poll(log, { timeout: 60_000 }).toContain('response:200')
  await reader.follow('Edit it')
  await page().toContain('<h1>Ahoy</h1>\n<p>Served by a package of my own.</p>')
  expect(await reader.follow('Add an action')).toContain('The page says hello again.')
  await page().toContain('<h1>Hello</h1>')
  expect(await reader.follow('Test it')).toMatch(/pass 3\n.*fail 0/)

  await author.run('croft new action as-it-comes')
  const types = 'node_modules/@types'
  await mkdir(join(author.directory, types))
  await symlink(join(installationRoot(), types, 'node'), join(author.directory, types, 'node'))
  expect(await compile(author.directory)).toEqual(COMPILES)
})
