import { glob, readFile, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { HERE } from '../../package/forge.ts'
import { Author } from '../../images/author.ts'
import { REGISTRY, startRegistry, type Pushed } from '../../images/registry.ts'

const APP = { dockerTag: `${REGISTRY}/app:1` }

const saying = (text: string, more: Partial<Pushed> = {}): Pushed => ({
  members: [{ name: 'word', text, uid: 70, gid: 71 }],
  ...more,
})

async function setUp(options: Parameters<typeof Author.create>[0] = {}) {
  const author = await Author.create(options)
  return { author, registry: await startRegistry(author.host) }
}

test('pulls this architecture’s image with its owners and settings, without root', async () => {
  const { author, registry } = await setUp({ user: 'plain' })
  const config = { User: 'app', Env: ['A=b'], Cmd: ['serve'] }
  await registry.push('app', saying('other', { architecture: 's390x' }), saying('ours', { config }))

  const { file, image, phases } = await author.pack(APP)
  const { metadata, env } = (await file.contents()).images['main']
  expect(JSON.parse(metadata)).toMatchObject({ user: 'app', cmd: ['serve'] })
  expect(env.split('\n')).toContain('A=b')
  expect(await image.read('word')).toBe('ours')
  expect((await image.list())['/word']).toMatch(/ 70\/71$/)
  expect(phases).toEqual(['download', 'unpack', 'compress'])
})

test('downloads a digest once, follows a tag that moves, and works offline', async () => {
  const { author, registry } = await setUp()
  const digest = await registry.push('app', saying('first'))
  await author.pack(APP)
  expect(await registry.downloads()).toHaveLength(2)

  await registry.push('app', saying('second'))
  const pinned = { dockerTag: `${APP.dockerTag}@${digest}` }
  expect(await (await author.pack(pinned)).image.read('word')).toBe('first')
  expect(await registry.downloads()).toEqual([])
  expect(await (await author.pack(APP)).image.read('word')).toBe('second')

  await registry.stop()
  const offline = await author.pack(APP)
  expect(await offline.image.read('word')).toBe('second')
  expect(offline.notices).toEqual([expect.stringMatching(/^Using the cached image.*refused/s)])
  await author.waitTwoDays()
  expect((await author.pack(pinned)).notices).toEqual([])
})

test('says what is wrong with a tag, an architecture, a download or the registry', async () => {
  const { author, registry } = await setUp()
  const errorOf = async (name: string) =>
    (await author.attempt({ dockerTag: `${REGISTRY}/${name}` })).error
  const foreign = (architecture: string) => saying('', { architecture })
  await registry.push('one', foreign('s390x'))
  await registry.push('several', foreign('s390x'), foreign('ppc64le'))
  await registry.push('app', saying('damaged'))

  expect(await errorOf('app:2')).toMatch(/^NotFound: .*has no image 127\.0\.0\.1:5000\/app:2,/)
  expect(await errorOf('App:1')).toContain('is not the name of a Docker image')
  expect(await errorOf('one:1')).toContain(`/one:1 is for the architecture s390x, not ${HERE}`)
  expect(await errorOf('several:1')).toContain(`architecture s390x, ppc64le, not ${HERE}`)

  for await (const path of glob(join(registry.folder, 'app/blobs/*/*'))) {
    const bytes = await readFile(path)
    if (bytes[0] === 0x1f) await writeFile(path, bytes.fill(0, bytes.length - 4))
  }
  expect(await errorOf('app:1')).toMatch(/Could not fetch .*Digest did not match/s)

  await registry.stop()
  expect(await errorOf('app:1')).toMatch(/^Network: .*from its registry.*connection refused/s)
  expect(await author.cached('images/*.squashfs')).toEqual([])
})

test('speaks plain HTTP to no registry but one on loopback', async () => {
  const { author, registry } = await setUp()
  await registry.push('app', saying('plain'))
  await writeFile(join(author.home, 'hosts'), '127.0.0.1 localhost registry.test\n')
  await author.host.run(['mount', '--bind', join(author.home, 'hosts'), '/etc/hosts'])

  const { error } = await author.attempt({ dockerTag: 'registry.test:5000/app:1' })
  expect(error).toContain('server gave HTTP response to HTTPS client')
  const Dockerfile = 'FROM registry.test:5000/app:1'
  expect((await author.attempt({ dockerBuild: {} }, { Dockerfile })).error).toContain('HTTPS')
  expect(await registry.downloads()).toEqual([])
})
