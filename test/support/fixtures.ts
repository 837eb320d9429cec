import { createHash } from 'node:crypto'
import { existsSync, statSync } from 'node:fs'
import {
  glob,
  mkdir,
  mkdtempDisposable,
  readdir,
  readFile,
  rename,
  rm,
  writeFile,
} from 'node:fs/promises'
import { basename, dirname, join } from 'node:path'
import { installationRoot } from '../../src/core/installation.ts'
import { FileLock } from '../../src/core/lock.ts'
import { pack } from '../../src/package/pack.ts'
import { busyboxImage, postgresImage, postgresOnPathImage, TEST_KEY_FILE } from './images.ts'

const ROOT = installationRoot()
const CACHE = join(ROOT, '.cache/fixtures')
const KEEP_OLD_FOR = 60 * 60_000

/** A change to any of these makes every cached package stale. */
const INPUTS = [
  'test/support/{fixtures,images}.ts',
  'src/package/{archive,images,pack}/**/!(*.test).ts',
  'src/package/pack.ts',
  'src/{core,sdk}/**/!(*.test).ts',
  'node_modules/@start9labs/start-sdk/package.json',
]

/** Each with the id that packages know it by. */
const IMAGES = {
  busybox: { id: 'busybox', source: busyboxImage },
  postgres: { id: 'postgres', source: postgresImage },
  'postgres-on-path': { id: 'postgres', source: postgresOnPathImage },
}

interface Packing {
  image?: keyof typeof IMAGES
  key?: 'other'
}

/** `entry` is in test/fixtures. An icon or instructions beside it replace the usual ones. */
const FIXTURES = {
  web: { entry: 'web/v1.ts', image: 'busybox' },
  'web-v2': { entry: 'web/v2.ts', image: 'busybox' },
  'web-bad-migration': { entry: 'web/bad-migration.ts', image: 'busybox' },
  'web-crashing': { entry: 'web/crashing.ts', image: 'busybox' },
  'web-other-key': { entry: 'web/v2.ts', image: 'busybox', key: 'other' },
  'throws-on-load': { entry: 'faulty/throws-on-load.ts' },
  'throws-in-init': { entry: 'faulty/throws-in-init.ts' },
  'throws-in-main': { entry: 'faulty/throws-in-main.ts' },
  hangs: { entry: 'faulty/hangs.ts' },
  spins: { entry: 'faulty/spins.ts' },
  floods: { entry: 'faulty/floods.ts' },
  dependent: { entry: 'dependent.ts', image: 'busybox' },
  postgres: { entry: 'postgres/files.ts', image: 'postgres' },
  'postgres-dump': { entry: 'postgres/dump.ts', image: 'postgres-on-path' },
  legacy: { entry: 'legacy.ts', image: 'busybox' },
  probe: { entry: 'probe/probe.ts', image: 'busybox' },
  peer: { entry: 'probe/peer.ts', image: 'busybox' },
  talker: { entry: 'talker.ts', image: 'busybox' },
  keeper: { entry: 'keeper.ts' },
  addressee: { entry: 'addressee.ts', image: 'busybox' },
  showcase: { entry: 'showcase/package.ts', image: 'busybox' },
  hostile: { entry: 'hostile/package.ts' },
} satisfies Record<string, Packing & { entry: string }>

export type FixtureName = keyof typeof FIXTURES

/** What a package imports, by whose SDK it is. */
export const SDKS = { start9: '@start9labs/start-sdk', croft: 'croft/sdk' }

export type SdkName = keyof typeof SDKS

/** The path of a packed fixture. Tests share the file, so copy it before you change it. */
export async function fixture(name: FixtureName, sdk: SdkName = 'start9'): Promise<string> {
  const { entry, ...packing } = FIXTURES[name]
  const code = await sourcesFor(sdk, join(ROOT, 'test/fixtures'), 'startos/fixtures')
  return cachedPackage(
    name,
    { ...code, ...(await looksOf(entry)), 'startos/index.ts': reexport(`./fixtures/${entry}`) },
    packing,
  )
}

async function looksOf(entry: string): Promise<Record<string, string>> {
  const folder = join(ROOT, 'test/fixtures', dirname(entry))
  const files: Record<string, string> = {}
  for await (const name of glob('{icon.svg,instructions.md}', { cwd: folder })) {
    files[name] = await readFile(join(folder, name), 'utf8')
  }
  return files
}

/** Packs the module at this absolute path, which imports `croft/sdk`, with one image. */
export async function sdkPackage(
  entry: string,
  { image = 'busybox' }: Pick<Packing, 'image'> = {},
) {
  const sources = await Array.fromAsync(glob(join(ROOT, 'test/sdk/packages/**/*.ts')))
  const texts = await Promise.all([entry, ...sources.sort()].map((file) => readFile(file)))
  const index = `${reexport(entry)}// Sources: ${fingerprint(texts)}\n`
  return cachedPackage(basename(entry, '.ts'), { 'startos/index.ts': index }, { image })
}

const reexport = (path: string) => `export * from ${JSON.stringify(path)}\n`

/** A folder's TypeScript as files under `target`, with nothing changed but the SDK's name. */
export async function sourcesFor(sdk: SdkName, folder: string, target: string) {
  const sources: Record<string, string> = {}
  for (const path of (await Array.fromAsync(glob('**/*.ts', { cwd: folder }))).sort()) {
    let text = await readFile(join(folder, path), 'utf8')
    for (const name of Object.values(SDKS)) text = text.replaceAll(`'${name}'`, `'${SDKS[sdk]}'`)
    sources[join(target, path)] = text
  }
  return sources
}

export interface InlinePackage {
  id: string
  version?: string
  /** CommonJS that replaces exports which do nothing, as in `exports.init = async () => {}`. */
  code?: string
  /** Replaces fields of a manifest that has the volume `main`. */
  manifest?: Record<string, unknown>
  key?: 'other'
  /** Adds the image `busybox`. */
  image?: boolean
}

/** Packs a few lines of JavaScript, without the SDK. */
export function inlinePackage(options: InlinePackage): Promise<string> {
  const { id, version = '1.0.0:0', code = '', key, image } = options
  const busybox = {
    source: { dockerTag: 'busybox' },
    arch: ['x86_64', 'aarch64'],
    emulateMissingAs: 'x86_64',
  }
  const manifest = {
    id,
    title: id,
    version,
    canMigrateFrom: '*',
    canMigrateTo: '*',
    description: { short: id, long: id },
    license: 'MIT',
    volumes: ['main'],
    images: image ? { busybox } : {},
    ...options.manifest,
  }
  const index = `exports.manifest = ${JSON.stringify(manifest)}
exports.init = exports.uninit = exports.createBackup = async () => {}
exports.main = async () => ({ build: async () => ({ term: async () => {} }) })
exports.actions = { get: () => undefined };
${code}
`
  const packing = { key, image: image ? ('busybox' as const) : undefined }
  return cachedPackage(id, { 'javascript/index.js': index }, packing)
}

/** Packs these files, by their paths in a package folder, with an icon and the like added. */
export async function cachedPackage(name: string, code: Record<string, string>, packing: Packing) {
  const generation = await currentGeneration()
  const output = join(generation, `${name}-${fingerprint([JSON.stringify([code, packing])])}.s9pk`)
  if (existsSync(output)) return output
  const image = packing.image && IMAGES[packing.image]
  const images = image ? { [image.id]: await image.source() } : {}

  if (await mkdir(generation, { recursive: true })) await removeOldGenerations()
  await using _lock = await FileLock.acquire(`${output}.lock`, { wait: true })
  if (existsSync(output)) return output
  await using folder = await mkdtempDisposable(join(generation, 'packing-'))
  const files = {
    'package.json': '{}',
    'icon.svg': '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle r="1"/></svg>',
    LICENSE: 'MIT\n',
    'instructions.md': `# ${name}\n`,
    'assets/hello.txt': 'An asset\n',
    ...code,
  }
  for (const [path, text] of Object.entries(files)) {
    await mkdir(dirname(join(folder.path, path)), { recursive: true })
    await writeFile(join(folder.path, path), text)
  }
  const keyFile = packing.key ? join(CACHE, 'other.key') : TEST_KEY_FILE
  const packed = join(folder.path, 'packed.s9pk')
  await pack({ directory: folder.path, output: packed, images, keyFile })
  await rename(packed, output)
  return output
}

async function currentGeneration(): Promise<string> {
  const files = await Array.fromAsync(glob(INPUTS, { cwd: ROOT }))
  const contents = await Promise.all(files.sort().map((file) => readFile(join(ROOT, file))))
  return join(CACHE, fingerprint(contents))
}

/** Recent ones stay, since a test run that began before the change may still be using one. */
async function removeOldGenerations(): Promise<void> {
  for (const entry of await readdir(CACHE, { withFileTypes: true })) {
    const folder = join(CACHE, entry.name)
    const changed = statSync(folder, { throwIfNoEntry: false })?.mtimeMs ?? 0
    if (!entry.isDirectory() || Date.now() - changed < KEEP_OLD_FOR) continue
    await rm(folder, { recursive: true, force: true })
  }
}

function fingerprint(parts: (string | Buffer)[]): string {
  const hash = createHash('sha256')
  for (const part of parts) hash.update(part)
  return hash.digest('hex').slice(0, 16)
}
