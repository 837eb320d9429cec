import { readFileSync } from 'node:fs'
import { readdir, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { HERE } from '../../package/forge.ts'
import { findProcesses, until } from '../../support/process.ts'
import { Author } from '../../images/author.ts'
import { REGISTRY, startRegistry } from '../../images/registry.ts'

const BUILD = { dockerBuild: {} }

const from = (...steps: string[]) => ({
  Dockerfile: [`FROM ${REGISTRY}/base:1`, ...steps].join('\n'),
})

async function setUp(options: Parameters<typeof Author.create>[0] = {}) {
  const author = await Author.create(options)
  const registry = await startRegistry(author.host)
  const links = ['sh', 'cat', 'sleep'].map(
    (name) => ({ name: `bin/${name}`, type: 'symlink', linkname: 'busybox' }) as const,
  )
  const busybox = { name: 'bin/busybox', mode: 0o755, text: await readFile('/bin/busybox') }
  await registry.push('base', { members: [busybox, ...links], config: { Env: ['A=b'] } })
  return { author, registry }
}

test.each([
  ['root', {}],
  ['a user', { user: 'with-subuids' }],
] as const)('builds with arguments for %s', async (_, options) => {
  const { author } = await setUp(options)
  const files = from(
    ...['ARG ARCH', 'ARG WORD', 'RUN echo -n "$ARCH $WORD" >/built'],
    ...['COPY --chown=70:71 LICENSE /copied', 'CMD ["serve"]'],
  )
  const buildArgs = { WORD: 'a=b, "c" $(d)' }
  const { file, image, progress } = await author.pack({ dockerBuild: { buildArgs } }, files)

  expect(await image.read('built')).toBe(`${HERE} a=b, "c" $(d)`)
  expect((await image.list())['/copied']).toMatch(/ 70\/71$/)
  const { metadata, env } = (await file.contents()).images['main']
  expect(JSON.parse(metadata).cmd).toEqual(['serve'])
  expect(env.split('\n')).toContain('A=b')
  expect(progress.filter(({ phase }) => phase === 'build')).toHaveLength(6)
})

test('runs again only what has changed, also offline, and survives a damaged store', async () => {
  const { author, registry } = await setUp()
  const files = from('RUN cat /proc/sys/kernel/random/uuid >/run-id', 'COPY page /page')
  const pack = (page: string) => author.pack(BUILD, { ...files, page })
  await pack('one')
  const damaged = await author.cached('{images/*.squashfs,buildah/**/run-id}')
  expect(damaged.length).toBeGreaterThanOrEqual(2)
  for (const path of damaged) await writeFile(path, 'x'.repeat(37))
  await pack('one')
  const first = await pack('one')
  expect(await first.image.read('run-id')).toMatch(/^[0-9a-f-]{36}\n$/)

  await registry.stop()
  expect((await pack('one')).phases).not.toContain('unpack')
  const { image } = await pack('two')
  expect(await image.read('page')).toBe('two')
  expect(await image.read('run-id')).toBe(await first.image.read('run-id'))
})

test('says which step failed, and what it printed', async () => {
  const { author, registry } = await setUp()
  await registry.push('foreign', { members: [{ name: 'a' }], architecture: 's390x' })
  const errorOf = async (files: object) => (await author.attempt(BUILD, { ...files })).error
  expect(await errorOf({})).toMatch(/The Dockerfile .*\/package\/Dockerfile is missing/)
  expect(await errorOf(from('RUN echo "no $A"; exit 3', 'CMD []'))).toMatch(
    /Dockerfile failed:\nSTEP 2\/3: RUN echo .*\nno b\n.*exit status 3/s,
  )
  expect(await errorOf({ Dockerfile: `FROM ${REGISTRY}/base:2` })).toMatch(
    /STEP 1\/1: FROM .*base:2\n.*manifest unknown/s,
  )
  expect(await errorOf({ Dockerfile: `FROM ${REGISTRY}/foreign:1\nCMD []` })).toContain(
    `s390x, not ${HERE}`,
  )
})

test('a cancelled build leaves no process, mount or file', async () => {
  const { author } = await setUp()
  const seconds = String(Date.now())
  const sleeping = () =>
    findProcesses((folder) => readFileSync(`${folder}/cmdline`, 'utf8') === `sleep\0${seconds}\0`)
  const { child, ended } = await author.start(BUILD, from(`RUN sleep ${seconds} & wait`))
  await until('the step to run', () => sleeping().length > 0)
  child.kill('SIGINT')

  expect((await ended).error).toBe('Cancelled: Cancelled')
  await until('the step to end', () => sleeping().length === 0)
  expect(await readFile(`/proc/${author.host.pid}/mounts`, 'utf8')).not.toContain(author.home)
  expect(await readdir(join(author.home, 'tmp'))).toEqual([])
  expect(await (await author.pack(BUILD, from('RUN echo -n ok >/a'))).image.read('a')).toBe('ok')
})

test('tells a user without a range of ids what is needed', async () => {
  const author = await Author.create({ user: 'plain' })
  expect((await author.attempt(BUILD, from())).error).toContain('a range in /etc/subuid')
})
