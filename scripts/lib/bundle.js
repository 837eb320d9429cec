import { build } from 'esbuild'
import { join } from 'node:path'
import { replaceFile } from './files.js'
import { licenceNotices } from './licences.js'
import { root } from './root.js'

const COMMON = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node24',
  chunkNames: 'chunks/[name]-[hash]',
  legalComments: 'none',
  logLevel: 'warning',
  metafile: true,
  write: false,
}

/**
 * Bundles with esbuild and puts the files in place under a daemon that may be running: each is
 * replaced atomically, entry points last, and chunks are named by content and never removed, so
 * that an older daemon still finds the ones that it has yet to load.
 */
export async function bundle(options) {
  const { outputFiles, metafile } = await build({ ...COMMON, ...options })
  const isChunk = (file) => Number(file.path.includes('/chunks/'))
  for (const file of outputFiles.toSorted((a, b) => isChunk(b) - isChunk(a))) {
    replaceFile(file.path, file.contents)
  }
  const outputs = Object.keys(metafile.outputs)
  const notices = licenceNotices(Object.keys(metafile.inputs))
  if (notices === '') return outputs
  const noticesFile = join(options.outdir, 'THIRD-PARTY-NOTICES.txt')
  replaceFile(join(root, noticesFile), notices)
  return [...outputs, noticesFile]
}

/** Compiles the entry points and all of ours that they import, each into a module of its own. */
export async function transpile(options) {
  const modules = { ...options, format: 'esm', packages: 'external' }
  const { metafile } = await build({ ...COMMON, ...modules })
  return bundle({ ...modules, entryPoints: Object.keys(metafile.inputs), plugins: [keepImports] })
}

const keepImports = {
  name: 'keep-imports',
  setup(build) {
    build.onResolve({ filter: /^\..*\.ts$/ }, ({ kind, path }) =>
      kind === 'entry-point' ? null : { path: path.replace(/ts$/, 'js'), external: true },
    )
  },
}
