import { existsSync } from 'node:fs'
import { readdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { fixture, inlinePackage } from '../../support/fixtures.ts'
import { until } from '../../support/process.ts'
import { Site } from '../../web/site.ts'

const WAITS_FOR_GO = `exports.init = async () => {
  const fs = require('fs')
  fs.writeFileSync('/media/startos/volumes/main/waiting', '')
  while (!fs.existsSync('/media/startos/volumes/main/go')) await new Promise((r) => setTimeout(r, 50))
}`

let site: Site

beforeAll(async () => {
  site = await Site.start()
})
afterAll(() => site?.[Symbol.asyncDispose]())

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true })

async function choose(page: Page, file: string | Buffer): Promise<void> {
  const chooser = page.waitForEvent('filechooser')
  await button(page, 'Choose a file').press('Enter')
  const mimeType = 'application/octet-stream'
  const files = typeof file === 'string' ? file : { name: 'given.s9pk', mimeType, buffer: file }
  await (await chooser).setFiles(files)
}

/** As a file manager does it. */
async function drop(page: Page, ...files: string[]): Promise<void> {
  const session = await page.context().newCDPSession(page)
  const drag = { x: 600, y: 300, data: { items: [], files, dragOperationsMask: 1 } }
  await session.send('Input.dispatchDragEvent', { type: 'dragEnter', ...drag })
  await session.send('Input.dispatchDragEvent', { type: 'dragOver', ...drag })
  await page.getByText('Drop the file to see what it is').waitFor()
  await session.send('Input.dispatchDragEvent', { type: 'drop', ...drag })
}

test('says why a file cannot be installed, before any of it is uploaded', async () => {
  await using visit = await site.signIn('/marketplace/from/file')
  const { page } = visit
  const uploads: string[] = []
  page.on('request', (request) => request.url().includes('/rest/') && uploads.push(request.url()))
  const sound = await readFile(await inlinePackage({ id: 'notes' }))
  const refusals = [
    [Buffer.from('A letter to my aunt'), /given\.s9pk cannot be installed.*not a/],
    [Buffer.alloc(0), /empty/],
    [sound.subarray(0, -1), /incomplete|cut|ends/],
    [Buffer.from(sound.toString('latin1').replace('"MIT"', '"GPL"'), 'latin1'), /manifest\.json/],
  ] as const
  for (const [bytes, cause] of refusals) {
    await choose(page, bytes)
    await page.getByRole('alert').filter({ hasText: cause }).waitFor()
  }
  await visit.inspect('sideload-refused')
  await drop(page, import.meta.filename, import.meta.filename)
  await page.getByRole('alert').filter({ hasText: 'one file at a time' }).waitFor()
  await drop(page, import.meta.dirname)
  await page.getByRole('alert').filter({ hasText: 'cannot be installed' }).waitFor()
  expect(uploads).toEqual([])
})

test('shows what a hostile file says of itself as text, and none of its links', async () => {
  await using visit = await site.signIn('/marketplace/from/file')
  const { page } = visit
  await choose(page, await fixture('hostile'))
  await page.getByRole('heading', { level: 1, name: /^Hostile <img src=x/ }).waitFor()
  expect(await page.locator('main a[href^="javascript" i], main script').count()).toBe(0)
  expect(await page.getByRole('link', { name: 'Website' }).count()).toBe(0)
  await visit.inspect('sideload-hostile')
  expect(await page.evaluate('window.pwned')).toBeUndefined()
})

test('shows how much has arrived, and leaves nothing of an upload that is cancelled', async () => {
  await using visit = await site.signIn('/marketplace/from/file')
  const { page } = visit
  await choose(page, await fixture('hostile'))
  await button(page, 'Install').waitFor()
  const session = await page.context().newCDPSession(page)
  const slowly = { offline: false, latency: 0, downloadThroughput: -1, uploadThroughput: 8000 }
  await session.send('Network.emulateNetworkConditions', slowly)
  await button(page, 'Install').click()
  await page.getByRole('progressbar', { name: 'Receiving and verifying' }).waitFor()

  await button(page, 'Cancel').click()
  await button(page, 'Install').waitFor()
  await expect.poll(() => readdir(site.server.paths.packages), { timeout: 45_000 }).toEqual([])
  expect(await page.getByRole('alert').count()).toBe(0)
})

test('takes a dropped file, says what it may do, cancels, and installs behind another page', async () => {
  const flags = { hardwareAcceleration: true, userspaceFilesystems: true, virtualNetworking: true }
  const manifest = { ...flags, plugins: ['url-v0'], dependencies: { postgres: {} } }
  const file = await inlinePackage({ id: 'slow', code: WAITS_FOR_GO, manifest })
  const volume = join(site.server.paths.volumes, 'slow/data/main')
  const reachInit = () => until('init', () => existsSync(join(volume, 'waiting')))

  await using visit = await site.signIn('/marketplace')
  const { page } = visit
  await page.getByRole('searchbox').waitFor()
  await drop(page, file)
  await page.waitForURL('/marketplace/from/file')
  const asked = /all data of PostgreSQL.*graphics card.*FUSE.*TUN.*new addresses/
  await page.getByRole('region', { name: 'allowed to do' }).filter({ hasText: asked }).waitFor()
  await visit.inspect('sideload-preview')

  await button(page, 'Install').click()
  await reachInit()
  await page
    .getByRole('listitem')
    .filter({ hasText: /Setting up\s+\(in progress\)/ })
    .waitFor()
  await visit.inspect('sideloading')
  await button(page, 'Cancel').click()
  await until('the install to be undone', async () => !(await site.server.state()).packageData.slow)

  await button(page, 'Install').click()
  await reachInit()
  await page.getByRole('link', { name: 'Home', exact: true }).click()
  await page.waitForURL('/')
  await writeFile(join(volume, 'go'), '')
  await page.getByText('slow is installed.').waitFor()
  expect(new URL(page.url()).pathname).toBe('/')
})

test('shows the cause of a failed install, and asks before it trusts another signer', async () => {
  await site.server.install(await inlinePackage({ id: 'notes' }))
  await using visit = await site.signIn('/marketplace/from/file')
  const { page } = visit
  const update = { id: 'notes', version: '2.0.0:0' }
  const code = 'exports.init = async () => { throw new Error("No ink") }'
  await choose(page, await inlinePackage({ ...update, code }))
  await button(page, 'Update').click()
  await page.getByRole('alert').filter({ hasText: 'No ink' }).waitFor()

  await button(page, 'Choose another file').click()
  await choose(page, await inlinePackage({ ...update, key: 'other' }))
  await page.getByText('and get all of that data').waitFor()
  await button(page, 'Update').click()
  await button(page, 'Trust and install').click()
  await page.waitForURL('/services/notes')
  expect(await site.server.call('package.installed-version', { id: 'notes' })).toBe('2.0.0:0')
})
