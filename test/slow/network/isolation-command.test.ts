import { afterAll, beforeAll, expect, test } from 'vitest'
import { inlinePackage } from '../../support/fixtures.ts'
import { TestServer } from '../../support/server.ts'

let server: TestServer

beforeAll(async () => {
  server = await TestServer.start()
  for (const id of ['notes', 'search']) await server.sideload(await inlinePackage({ id }))
})
afterAll(() => server?.[Symbol.asyncDispose]())

const isolation = (line: string) => server.croft('isolation', ...line.split(' '))

test('allows, cuts off, and takes both back', async () => {
  expect((await isolation('notes --allow search --cut lan,internet')).stdout)
    .toMatchInlineSnapshot(`
    "LAN                       cut off
    Internet                  cut off
    Published ports           only those of the services that it reaches
    Reaches, on every port    search (allowed)
    Reached on every port by  no service
    "
  `)
  const { stdout } = await isolation('notes --deny search --restore lan --json')
  expect(JSON.parse(stdout)).toMatchObject({ lan: true, internet: false, reaches: [] })
})

test.each([
  ['search --cut wifi', '"wifi" is not a network'],
  ['search --cut lan --restore lan', 'lan is to be both opened and shut'],
  ['search --cut lan --allow notes,absent', 'absent is not installed'],
])('refuses "%s", and changes nothing', async (line, cause) => {
  expect(await isolation(line)).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining(cause),
  })
  const view = await server.call('package.isolation', { id: 'search' })
  expect(view).toMatchObject({ lan: true, reaches: [] })
})

test('an uninstall takes the allowance along', async () => {
  const reaches = async () => (await server.call('package.isolation', { id: 'notes' })).reaches
  await server.call('package.set-access', { from: 'notes', to: 'search', allowed: true })
  expect(await reaches()).toEqual([{ id: 'search', title: 'search', why: 'allowed' }])
  await server.call('package.uninstall', { id: 'search' })
  await server.sideload(await inlinePackage({ id: 'search' }))
  expect(await reaches()).toEqual([])
})
