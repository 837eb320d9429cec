import { appendFileSync, readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { Owned, patiently } from '../../services/owner.ts'
import { fixture } from '../../support/fixtures.ts'
import { Site } from '../../web/site.ts'
import type { Visit } from '../../web/visit.ts'

const MIB = 1024 * 1024
const FLOOD = 100_000
const MARKUP = '<img src=x onerror="window.pwned=1">'

let site: Site
let visit: Visit
let page: Page
let talker: Owned

beforeAll(async () => {
  site = await Site.start()
  await site.server.install(await fixture('talker'))
  talker = new Owned(site.server, 'talker')
  await talker.start()
  visit = await site.signIn('/services/talker/logs')
  page = visit.page
})

afterAll(async () => {
  await using _site = site
  await visit?.[Symbol.asyncDispose]()
})

/** The service logs what is added to this file. */
const say = (text: string) => appendFileSync(talker.path('script'), `${text}\n`)
const numbered = (word: string, count: number) =>
  Array.from({ length: count }, (_, n) => `${word} ${n}.`)

describe('the log', () => {
  const log = () => page.getByRole('log')
  const line = (text: string) => log().locator('samp').getByText(text, { exact: true })
  const inSight = async (text: string) => {
    await line(text).waitFor()
    const [row, view] = [await line(text).boundingBox(), await log().boundingBox()]
    return row!.y >= view!.y && row!.y + row!.height <= view!.y + view!.height
  }

  test('shows lines as they come, as text and in colour', async () => {
    say(`\x1b[31mred\x1b[35m magenta\x1b[36m cyan\x1b[0m\x1b[2K ${MARKUP}`)
    await log().getByText(MARKUP).waitFor()
    expect(await log().locator('samp').last().textContent()).toBe(`red magenta cyan ${MARKUP}`)
    expect(await log().locator('.red').textContent()).toBe('red')
    expect(await log().locator('img').count()).toBe(0)
    await visit.inspect('service-logs')
  })

  test('goes on after a lost connection, with no gap and no repeat', async () => {
    say('step 0.')
    await line('step 0.').waitFor()
    visit.expectOutage()
    await site.server.kill()
    await page.getByText('Connecting', { exact: true }).waitFor()
    say('step 1.')
    await site.server.restart()
    say('step 2.')
    await line('step 2.').waitFor()
    expect(await log().getByText(/^step/).allTextContents()).toEqual(numbered('step', 3))
  })

  test('takes 100,000 lines with a small DOM, and follows the end unless scrolled up', async () => {
    say(numbered('line', FLOOD).join('\n'))
    await expect.poll(() => inSight(`line ${FLOOD - 1}.`), patiently).toBe(true)
    expect(await log().locator('*').count()).toBeLessThan(1000)

    await log().press('Home')
    await expect.poll(() => inSight('step 2.'), patiently).toBe(true)
    const count = page.getByText(/^\s*Lines: 100,0\d\d/)
    const before = await count.textContent()
    say('latest')
    await expect.poll(() => count.textContent(), patiently).not.toBe(before)
    expect(await inSight('step 2.')).toBe(true)

    await page.getByRole('button', { name: 'Jump to the latest' }).click()
    await expect.poll(() => inSight('latest'), patiently).toBe(true)
  })

  test('loads older lines above those in sight, which stay in place', async () => {
    await page.reload()
    await page.getByText('Lines: 1,000').waitFor()
    await line('latest').waitFor()
    await log().evaluate((element) => (element.scrollTop = 0))
    await page.getByText('Lines: 11,000').waitFor()
    expect(await inSight(`line ${FLOOD - 999}.`)).toBe(true)
  })

  test('searches all that is stored, and steps through the matches', async () => {
    const search = page.getByRole('searchbox')
    const current = log().locator('.current samp')
    await search.fill('STEP ')
    await page.getByText('3 of 3').waitFor()
    await expect.poll(() => current.textContent(), patiently).toBe('step 2.')
    await search.press('Enter')
    await expect.poll(() => current.textContent(), patiently).toBe('step 1.')
    expect(await log().locator('mark').allTextContents()).toEqual(Array(3).fill('step '))
    await visit.inspect('service-logs-search')

    await search.fill('line')
    await page.getByText('100,000 of 100,000').waitFor()
    expect(await log().locator('*').count()).toBeLessThan(1000)
    await search.fill('(absent')
    await page.getByText('No matches').waitFor()
  })

  test('downloads all that is stored, without escapes', async () => {
    const offered = page.waitForEvent('download')
    await page.getByRole('button', { name: 'Download' }).click()
    const file = await offered
    expect(file.suggestedFilename()).toBe('talker.log')
    const text = readFileSync(await file.path(), 'utf8')
    expect(text.match(/(?<=Z )line \d+\.$/gm)).toEqual(numbered('line', FLOOD))
    expect(text).toContain(`Z red magenta cyan ${MARKUP}\n`)
  })

  test('is there for the server too', async () => {
    await page.goto('/system/logs')
    await line('INFO serving').first().waitFor()
  })
})

describe('resources', () => {
  const chart = (name: string) => page.getByRole('img', { name: new RegExp(`^${name}: now \\d`) })

  test('charts the machine, reads off the past by keyboard, and leads to each service', async () => {
    await page.goto('/system')
    for (const name of ['Processor', 'Memory', 'Received']) await chart(name).waitFor()
    const first = await chart('Memory').locator('.line').getAttribute('d')
    await expect
      .poll(() => chart('Memory').locator('.line').getAttribute('d'), patiently)
      .not.toBe(first)
    await chart('Memory').press('ArrowLeft')
    await page
      .getByRole('region', { name: 'Memory' })
      .getByText(/\d:\d\d:\d\d/)
      .waitFor()
    await visit.inspect('system-overview')

    const row = page.getByRole('row', { name: /Talker.*\d+\sMiB/ })
    await row.getByRole('link').click()
    await page.getByRole('region', { name: 'Limits' }).waitFor()
  })

  test('sets limits, and keeps what was typed when they are refused', async () => {
    await page.goto('/services/talker/resources')
    const [cpus, memory] = [page.getByLabel('Processor cores'), page.getByLabel('Memory in MiB')]
    await cpus.fill('0,5')
    await memory.fill('12')
    await memory.press('Enter')
    expect(await page.getByRole('alert').textContent()).toContain('whole number from 128')

    const ballast = ['dd', 'if=/dev/zero', 'of=/dev/shm/ballast', 'bs=1M', 'count=130']
    await site.server.croft('exec', 'talker', '-s', 'voice', '--', ...ballast)
    await memory.fill('128')
    await memory.press('Enter')
    await page.getByRole('alert').getByText('too much memory').waitFor()
    expect([await cpus.inputValue(), await memory.inputValue()]).toEqual(['0,5', '128'])

    await memory.fill('512')
    await memory.press('Enter')
    await page.getByText(/Limit: 512\sMiB/).waitFor()
    expect((await talker.entry()).limits).toEqual({ memory: 512 * MIB, cpus: 0.5 })
    await chart('Memory').waitFor()
    await visit.inspect('service-resources')

    await cpus.fill('')
    await memory.fill('')
    await memory.press('Enter')
    await expect.poll(() => page.getByText('No limit', { exact: true }).count(), patiently).toBe(2)
  })
})

describe('the terminal', () => {
  const screen = () => page.locator('.xterm-rows')
  const connected = () => page.getByText('Connected', { exact: true }).waitFor()
  const run = (command: string) => page.keyboard.type(`${command}\n`)

  test('runs commands, in colour and at the size of the window', async () => {
    await page.goto('/services/talker/terminal')
    await connected()
    await run(String.raw`printf '\033[38;2;255;128;0m%s\033[0m\n' $((6 * 7))é`)
    const answer = screen().getByText('42é')
    expect(await answer.evaluate((it) => getComputedStyle(it).color)).toBe('rgb(255, 128, 0)')

    await run('clear; while sleep 0.2; do stty size; done')
    await screen()
      .getByText(/^\d+ 1\d\d\s*$/)
      .first()
      .waitFor()
    await page.setViewportSize({ width: 500, height: 800 })
    await screen()
      .getByText(/^\d+ [45]\d\s*$/)
      .first()
      .waitFor()
    await page.keyboard.press('Control+c')
  })

  test('can be left by keyboard, and offers a new shell when one has ended', async () => {
    await page.keyboard.press('Shift+Tab')
    expect(await page.evaluate('document.activeElement.type')).toBe('checkbox')
    await page.keyboard.press('Tab')
    await run('exit 3')
    await page.getByText('exit code 3').waitFor()
    await visit.inspect('terminal-ended')
    await page.getByRole('button', { name: 'Open a new shell' }).click()
    await connected()
  })

  test('keeps up with a flood of output, and says when the connection is lost', async () => {
    await run('yes $(seq 30) | head -c 3000000; echo; echo $((6 * 7)) after the flood')
    await screen().getByText('42 after the flood').waitFor()

    visit.expectOutage()
    await site.server.kill()
    await page.getByText('the shell has ended with it').waitFor()
    await site.server.restart()
    await talker.healthy()
    await page.getByRole('button', { name: 'Open a new shell' }).click()
    await connected()
  })

  test('enters the subcontainer that is chosen, and ends the shell that it leaves', async () => {
    await run('exec sleep 4242')
    await expect.poll(() => talker.processes('4242').length, patiently).toBe(1)
    await page.getByRole('button', { name: 'sleeper' }).click()
    await expect.poll(() => talker.processes('4242'), patiently).toEqual([])
    await connected()
    await run('cat /name')
    await screen().getByText('I am sleeper').waitFor()
  })

  test('keeps its output when the service stops, and opens when that runs again', async () => {
    await talker.stop()
    // The page may have looked while only one of the two had gone.
    const asks = (request) => Boolean(request.postData()?.includes('package.subcontainers'))
    await (await (await page.waitForRequest(asks)).response())!.finished()
    await page.getByRole('button', { name: 'sleeper' }).waitFor({ state: 'detached' })
    await screen().getByText('I am sleeper').waitFor()
    await page.getByRole('button', { name: 'Open a new shell' }).click()
    await page.getByRole('heading', { name: 'The service is not running' }).waitFor()
    await visit.inspect('terminal-stopped')
    await talker.start()
    await connected()
  })
})
