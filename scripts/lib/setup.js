import { join } from 'node:path'
import { ensureNode, rememberNode } from './node.js'
import { ensureNpmPackages } from './npm-packages.js'
import { step } from './programs.js'
import { root } from './root.js'
import { installPackages, missingPackages } from './system-packages.js'

/** Node 24 and the npm packages, neither of which needs root. Returns the path of that Node. */
export async function setUpTools() {
  const node = await ensureNode()
  if (process.platform !== 'win32') rememberNode(node)
  await ensureNpmPackages(node)
  return node
}

/** `purpose` is one of build, server, test and bench. */
export function setUpSystem(purpose) {
  const missing = missingPackages(purpose)
  if (missing.length > 0) installPackages(missing)
}

/** Without targets, builds all that the server needs. */
export function build(node, targets = []) {
  step([node, join(root, 'scripts', 'build.js'), ...targets])
}

/** Installs no system package, and so leaves out the sandbox's helper if there is no compiler. */
export function buildWhatIsPossible(node, extraTargets = []) {
  const canCompile = process.platform === 'linux' && missingPackages('build').length === 0
  build(node, [
    'cli',
    'libraries',
    'sdk',
    'agent',
    'web',
    ...(canCompile ? ['helper'] : []),
    ...extraTargets,
  ])
}
