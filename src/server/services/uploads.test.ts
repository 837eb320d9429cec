import { globSync, readFileSync } from 'node:fs'
import { mkdtemp, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, it, vi } from 'vitest'
import { UPLOAD_LIMITS } from '../../core/forms/upload-limits.ts'
import { FileName, Uploads } from './uploads.ts'

const MAX_BYTES = UPLOAD_LIMITS.mebibytes * 2 ** 20

let folder: string
let uploads: Uploads

beforeEach(async () => {
  folder = await mkdtemp(join(tmpdir(), 'croft-uploads-'))
  uploads = new Uploads(folder, { mountVolume: async () => {} })
})
afterEach(async () => {
  vi.useRealTimers()
  await uploads.close(null)
  await rm(folder, { recursive: true })
})

async function* bytes(...chunks: (string | Promise<string>)[]) {
  for (const chunk of chunks) yield Buffer.from(await chunk)
}

const send = (...chunks: string[]) => uploads.receive('a.txt', bytes(...chunks), null)
const stored = () => globSync(join(folder, '*/*/*')).map((file) => readFileSync(file, 'utf8'))

it('describes a file by its path in the sandbox, its BLAKE3 and its size', async () => {
  expect(await send('a', 'bc')).toEqual({
    path: expect.stringMatching(/^\/media\/startos\/uploads\/\w{32}\/a\.txt$/),
    commitment: { hash: 'ZDezrDhGUTP/tjt1JzqNtUjFWEZdedsD/TWcbNW9nYU', size: 3 },
  })
  expect(stored()).toEqual(['abc'])
})

it('keeps a file until its last claim ends, however long that takes', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] })
  const [used, unused] = [await send('used'), await send('unused')]
  {
    await using _outer = uploads.claim({ deep: [{ used }] })
    await uploads.claim(used)[Symbol.asyncDispose]()
    vi.advanceTimersByTime(UPLOAD_LIMITS.minutes * 60_000)
    expect(() => uploads.claim(unused)).toThrow(/Send it again/)
    await expect.poll(stored).toEqual(['used'])
  }
  expect(stored()).toEqual([])
  expect(() => uploads.claim(used)).toThrow(/Send it again/)
})

it('refuses a value that is not that of an upload', async () => {
  const file = await send('abc')
  const commitment = { ...file.commitment, size: 1 }
  expect(() => uploads.claim({ ...file, path: '/etc/passwd' })).toThrow(/not among the uploads/)
  expect(() => uploads.claim({ ...file, commitment })).toThrow(/not among the uploads/)
})

it('looks for further files inside the value of an upload', async () => {
  const file = await send('abc')
  const input = { ...file, key: { ...file, path: '/media/startos/volumes/main/key' } }
  expect(() => uploads.claim(input)).toThrow(/not among the uploads/)
})

it('refuses more files than its limit', async () => {
  for (let count = 0; count < UPLOAD_LIMITS.files; count++) await send('')
  await expect(send('')).rejects.toThrow(/at most 16 files/)
})

it('refuses more bytes than its limit, whether they are announced or not', async () => {
  await expect(uploads.receive('big', bytes(), MAX_BYTES + 1)).rejects.toThrow(/256 MiB/)
  const rest = Promise.withResolvers<string>()
  const underWay = uploads.receive('big', bytes(rest.promise), MAX_BYTES - 3)
  await expect(send('ab', 'cd')).rejects.toThrow(/256 MiB/)
  rest.resolve('small')
  await underWay
  expect(stored()).toEqual(['small'])
})

it('keeps nothing of an upload that breaks off', async () => {
  async function* broken() {
    yield Buffer.from('half')
    throw new Error('Cut off')
  }
  await expect(uploads.receive('a', broken(), 8)).rejects.toThrow('Cut off')
  expect(globSync(join(folder, '*/*'))).toEqual([])
})

it('keeps nothing once it is closed, not even of an upload that was starting', async () => {
  await send('waiting')
  const starting = expect(send('starting')).rejects.toThrow('Stopped')
  await uploads.close(new Error('Stopped'))
  await starting
  await expect(send('late')).rejects.toThrow('Stopped')
  expect(globSync(join(folder, '*'))).toEqual([])
})

it.each(['', '.', '..', '../a', 'a/b', 'a\0', 'a\n', 'é'.repeat(128)])(
  'refuses the name %j',
  (name) => {
    expect(FileName.safeParse(name).success).toBe(false)
  },
)
