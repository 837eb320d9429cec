import { randomBytes } from 'node:crypto'
import { cp, mkdir, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { run } from '../src/core/run.ts'
import { addFolderTarget, backUp, PASSWORD } from '../test/backup/jobs.ts'
import { Owned } from '../test/services/owner.ts'
import { fixture } from '../test/support/fixtures.ts'
import { TestServer } from '../test/support/server.ts'
import { median, type Figure } from './figure.ts'

const ROUNDS = 5
/** 1 GB that does not compress: half in large files, and half in small ones. */
const FILES = [
  { count: 10, bytes: 50_000_000 },
  { count: 2000, bytes: 250_000 },
]

async function seconds(work: () => Promise<unknown>): Promise<number> {
  await run(['sync'], { timeout: Infinity })
  const began = performance.now()
  await work()
  return (performance.now() - began) / 1000
}

async function fill(folder: string): Promise<void> {
  for (const { count, bytes } of FILES) {
    for (let n = 0; n < count; n++) {
      const subfolder = join(folder, `${bytes}-${n % 40}`)
      await mkdir(subfolder, { recursive: true })
      await writeFile(join(subfolder, String(n)), randomBytes(bytes))
    }
  }
}

/** Both sides start from a copy of one empty repository, so that their keys cost the same. */
export default async function (): Promise<Figure[]> {
  await using server = await TestServer.start()
  const web = new Owned(server, 'web')
  await server.install(await fixture('web'))
  await fill(web.path('files'))
  await web.start()
  const drive = join(server.directory, 'drive')
  await mkdir(drive)
  await addFolderTarget(server, drive)
  const [empty, cache] = [join(server.directory, 'empty'), join(server.directory, 'cache')]
  await cp(drive, empty, { recursive: true })

  const sides = {
    async croft() {
      const job = await backUp(server)
      if (job.status !== 'succeeded') throw new Error(JSON.stringify(job))
      await web.healthy()
    },
    async bare() {
      await web.stop()
      await run(
        ['restic', '--repo', drive, '--cache-dir', cache, '--quiet', 'backup', web.path('')],
        {
          env: { RESTIC_PASSWORD: PASSWORD },
          timeout: Infinity,
        },
      )
      await web.start()
    },
  }
  const measure = async (side: keyof typeof sides) => {
    for (const folder of [drive, cache, join(server.paths.cache, 'restic')]) {
      await rm(folder, { recursive: true, force: true })
    }
    await cp(empty, drive, { recursive: true })
    return { first: await seconds(sides[side]), repeated: await seconds(sides[side]) }
  }

  const rounds = []
  for (let n = 0; n < ROUNDS; n++) {
    if (n % 2 === 0) rounds.push({ croft: await measure('croft'), bare: await measure('bare') })
    else rounds.push({ bare: await measure('bare'), croft: await measure('croft') })
  }
  return (['first', 'repeated'] as const).flatMap((which) => [
    { name: `${which}: Croft`, value: median(rounds.map(({ croft }) => croft[which])), unit: 's' },
    {
      name: `${which}: stop, bare restic, start`,
      value: median(rounds.map(({ bare }) => bare[which])),
      unit: 's',
    },
    {
      name: `${which}: Croft against that`,
      value: median(rounds.map(({ croft, bare }) => croft[which] / bare[which])),
      unit: 'times',
      atMost: 1.3,
    },
  ])
}
