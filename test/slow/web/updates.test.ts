import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { Mirror } from '../../catalog/mirror.ts'
import { inlinePackage } from '../../support/fixtures.ts'
import { button } from '../../web/showcase.ts'
import { Site } from '../../web/site.ts'
import type { Visit } from '../../web/visit.ts'

const NEEDS_OLD_NOTES = `exports.init = ({ effects }) => effects.setDependencies({
  dependencies: [{ id: 'notes', kind: 'exists', versionRange: '<2.0.0:0' }],
})`
const HEALTHY_ON_GO = `exports.main = async ({ effects }) => {
  const report = (result) => effects.setHealth({ id: 'up', name: 'Up', result, message: null })
  const timer = setInterval(() => {
    void report(require('fs').existsSync('/media/startos/volumes/main/go') ? 'success' : 'starting')
  }, 100)
  await report('starting')
  return { build: async () => ({ term: async () => clearInterval(timer) }) }
}`

let site: Site
let visit: Visit
let page: Page

beforeAll(async () => {
  site = await Site.start()
  const { server } = site
  const disk = join(server.directory, 'disk')
  await server.shutdown()
  await server.namespace.run(['mkfs.ext4', '-q', '-m', '0', '-d', server.paths.data, disk, '384M'])
  await server.namespace.run(['mount', '-o', 'loop', disk, server.paths.data])
  await server.restart()
  visit = await site.signIn()
  page = visit.page
})

afterAll(async () => {
  await using _site = site
  await using _visit = visit
})

const dialog = () => page.getByRole('dialog')
const versionOf = (id: string) => site.server.call('package.installed-version', { id })
const inVolume = (id: string, name: string) =>
  join(site.server.paths.volumes, id, 'data/main', name)
const fill = (id: string) =>
  site.server.namespace.run(['fallocate', '-l', '200M', inVolume(id, 'big')])

async function sideload(file: string): Promise<void> {
  await page.goto('/marketplace/from/file')
  await page.locator('input[type=file]').setInputFiles(file)
  await button(page, 'Update').click()
}

test('warns of dependents, waits for health, and rolls the update back', async () => {
  const { server } = site
  await server.install(await inlinePackage({ id: 'notes' }))
  await server.croft('start', 'notes')
  const manifest = { dependencies: { notes: {} } }
  await server.install(await inlinePackage({ id: 'diary', code: NEEDS_OLD_NOTES, manifest }))

  await sideload(await inlinePackage({ id: 'notes', version: '2.0.0:0', code: HEALTHY_ON_GO }))
  await dialog()
    .getByText(/may stop working: diary \(needs version <2/)
    .waitFor()
  await button(dialog(), 'Update').click()
  await page
    .getByRole('listitem')
    .filter({ hasText: /health.*\(in progress\)/is })
    .waitFor()
  await visit.inspect('update-waits')
  await server.namespace.run(['touch', inVolume('notes', 'go')])

  const card = page.getByRole('region', { name: 'The way back' })
  await card.getByText('Version 1.0.0:0 and its data from before the update').waitFor()
  await button(card, 'Roll back').click()
  await dialog().getByText('since then is set aside').waitFor()
  await visit.inspect('rollback-dialog')
  await button(dialog(), 'Roll back').click()
  await dialog().waitFor({ state: 'detached' })
  expect(await versionOf('notes')).toBe('1.0.0:0')

  await button(page, 'Uninstall').click()
  await dialog().getByText('may stop working: diary.').waitFor()
})

test('discards the way back', async () => {
  await site.server.install(await inlinePackage({ id: 'diary', version: '2.0.0:0' }))
  await page.goto('/services/diary')
  await button(page, 'Discard').click()
  await button(dialog(), 'Discard').click()
  await page.getByRole('region', { name: 'The way back' }).waitFor({ state: 'detached' })
  expect((await site.server.state()).packageData.diary.rollback).toBeNull()
})

test('goes on without a snapshot only when told to, from a file and from the catalog', async () => {
  await Mirror.beside(site.server)
  await site.server.install(await inlinePackage({ id: 'hello', version: '0.0.1:0' }))
  await fill('hello')
  const waive = async () => {
    await button(page.getByRole('alert'), 'Go on without a snapshot').click()
    await button(dialog(), 'Go on without a snapshot').click()
  }

  // The browser logs the refused upload as a request that has failed.
  visit.expectOutage()
  await sideload(await inlinePackage({ id: 'hello', version: '0.0.2:0' }))
  await page.getByRole('alert').filter({ hasText: 'MiB are free' }).waitFor()
  await visit.inspect('no-room')
  expect(await versionOf('hello')).toBe('0.0.1:0')
  await waive()
  await page.waitForURL('/services/hello')
  expect(await versionOf('hello')).toBe('0.0.2:0')

  await page.goto('/marketplace/hello')
  await button(page, 'Update').click()
  await button(page, 'Trust and install').click()
  await waive()
  await button(page, 'Trust and install').click()
  await button(page, 'Reinstall').waitFor()
})
