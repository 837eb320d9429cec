// Usage: node scripts/build.js [target...]
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { replaceFile, withLock } from './lib/files.js'
import { root } from './lib/root.js'
import { targets } from './lib/targets.js'

// Type declarations take far longer than the rest, and only a release needs them.
const DEFAULT_TARGETS = [
  'cli',
  'libraries',
  'agent',
  'web',
  ...(process.platform === 'linux' ? ['helper'] : []),
]
const RECIPE = [
  'package-lock.json',
  'tsconfig.json',
  'scripts/lib/bundle.js',
  'scripts/lib/licences.js',
  'scripts/lib/targets.js',
]

function sourcesIn(folder) {
  return readdirSync(join(root, folder), { recursive: true })
    .filter((name) => /(?<!\.test)\.(ts|json|c|h|html|less|svg|png)$/.test(name))
    .map((name) => join(folder, name))
}

function fingerprint({ sources: folders, recipe: ownRecipe = [] }) {
  const sources = [folders].flat().flatMap(sourcesIn)
  const hash = createHash('sha256').update(process.arch)
  // A release has the helper's sources, but no lock file.
  const recipe = [...RECIPE, ...ownRecipe].filter((path) => existsSync(join(root, path)))
  for (const path of [...recipe, ...sources.sort()]) {
    hash.update(`${path}\0`).update(readFileSync(join(root, path)))
  }
  return hash.digest('hex')
}

async function buildIfStale(name) {
  if (!Object.hasOwn(targets, name)) {
    throw new Error(`No such target. Choose from: ${Object.keys(targets).join(', ')}.`)
  }
  const stamp = join(root, '.cache', 'build', `${name}.json`)
  const inputs = fingerprint(targets[name])
  const last = existsSync(stamp) ? JSON.parse(readFileSync(stamp, 'utf8')) : null
  if (last?.inputs === inputs && last.outputs.every((path) => existsSync(join(root, path)))) return
  const outputs = await targets[name].build()
  replaceFile(stamp, JSON.stringify({ inputs, outputs }))
}

await withLock(join(root, '.cache', 'build', 'lock'), async () => {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : DEFAULT_TARGETS) {
    await buildIfStale(name).catch((error) => {
      console.error(`Could not build "${name}": ${error.message.split('\n')[0]}`)
      process.exitCode = 1
    })
  }
})
