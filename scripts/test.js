// Usage: node scripts/test.js <suite,...> [path or vitest option...]
import { join } from 'node:path'
import { environmentFor } from './lib/node.js'
import { canBecomeRoot, inCheckoutAsRoot, isRoot } from './lib/privilege.js'
import { foreground, main } from './lib/programs.js'
import { root } from './lib/root.js'
import { build, setUpSystem, setUpTools } from './lib/setup.js'

const [names, ...args] = process.argv.slice(2)

/** Paths among the arguments narrow the suites, so that a unit test needs no root. */
function chooseSuites() {
  const paths = args.filter((arg) => /^(src|web|test)(\/|$)/.test(arg))
  const holds = (suite, path) => path.startsWith('test') !== (suite === 'unit')
  const suites = names.split(',')
  const named = suites.filter((suite) => paths.some((path) => holds(suite, path)))
  return named.length > 0 ? named : suites
}

function vitest(node, suites) {
  const projects = suites.map((suite) => `--project=${suite}`)
  return [node, join(root, 'node_modules/vitest/vitest.mjs'), 'run', ...projects, ...args]
}

await main(async () => {
  const suites = chooseSuites()
  const privileged = suites.filter((suite) => suite !== 'unit')
  if (privileged.length > 0) {
    if (process.platform !== 'linux' || !canBecomeRoot()) {
      throw new Error('These tests need Linux, and root or sudo. "npm run test:unit" does not.')
    }
    setUpSystem(suites.includes('slow') ? 'slow' : 'test')
  }
  const node = await setUpTools()
  if (privileged.length > 0) build(node)

  const options = { cwd: root, env: environmentFor(node) }
  if (isRoot() || privileged.length === 0) return foreground(vitest(node, suites), options)

  const status = suites.includes('unit') ? await foreground(vitest(node, ['unit']), options) : 0
  if (status !== 0) return status
  console.error('Running the system tests with sudo: they make namespaces and sandboxes.')
  return foreground(inCheckoutAsRoot(vitest(node, privileged), node), options)
})
