import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { replaceFile } from './files.js'
import { step } from './programs.js'
import { root } from './root.js'
import { buildWeb } from './web.js'

const GUEST = 'dist/guest'
const TSC = 'node_modules/typescript/bin/tsc'
const LIBRARIES = [
  'src/sync/index.ts',
  'src/sync/server/index.ts',
  'src/client/index.ts',
  'src/client/node.ts',
]
const SDK = ['src/sdk/index.ts', 'src/sdk/testing/index.ts']

// Bundled CommonJS calls `require` for Node's own modules, and an ES module has none.
const REQUIRE = `import { createRequire as __createRequire } from 'node:module';
const require = __createRequire(import.meta.url);`

/** zod's namespace holds some fifty languages, which the bundler cannot tell to be unused. */
const ourLanguagesOnly = {
  name: 'our-languages-only',
  setup(build) {
    const contents = ['en', 'de', 'es', 'fr', 'pl']
      .map((language) => `export { default as ${language} } from './${language}.js'`)
      .join('\n')
    build.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents }))
  },
}

/** V8 keeps the text of what it runs in memory. Names stay, for the sake of stack traces. */
const RESIDENT = {
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  plugins: [ourLanguagesOnly],
}

async function bundle(options) {
  const bundler = await import('./bundle.js')
  return bundler.bundle(options)
}

function compile(program, args) {
  step([program, ...args], { cwd: root })
}

/** Sandboxes read this folder as users that the host does not know, whatever the umask. */
function makeGuestFolder() {
  mkdirSync(join(root, GUEST), { recursive: true })
  chmodSync(join(root, GUEST), 0o755)
}

/** Each target is rebuilt when a file in `sources` changes, and returns the files that it made. */
export const targets = {
  cli: {
    sources: 'src',
    build: () =>
      bundle({
        ...RESIDENT,
        entryPoints: {
          main: 'src/cli/main.ts',
          packer: 'src/server/marketplace/packer/main.ts',
          acme: 'src/server/network/acme/main.ts',
        },
        outdir: 'dist/cli',
        format: 'esm',
        splitting: true,
        banner: { js: REQUIRE },
        // The first two carry native code; ws tries the others and does without.
        external: ['esbuild', '@napi-rs/blake-hash', 'bufferutil', 'utf-8-validate'],
      }),
  },

  libraries: {
    sources: 'src',
    build: () =>
      bundle({
        entryPoints: LIBRARIES,
        outbase: 'src',
        outdir: 'dist',
        format: 'esm',
        splitting: true,
        packages: 'external',
        // Browsers load these too, and not all of them know `using`.
        target: 'es2023',
      }),
  },

  sdk: {
    sources: 'src',
    async build() {
      const { transpile } = await import('./bundle.js')
      // One file for each module, so that a package's bundle takes only those that it uses.
      return transpile({
        entryPoints: SDK,
        outbase: 'src',
        outdir: 'dist/modules',
        target: 'node20',
      })
    },
  },

  agent: {
    sources: 'src',
    build() {
      makeGuestFolder()
      return bundle({
        ...RESIDENT,
        entryPoints: {
          agent: 'src/sandbox/agent/main.ts',
          exver: 'src/sandbox/agent/exver.ts',
          rsync: 'src/sandbox/agent/rsync/main.ts',
        },
        outdir: GUEST,
        outExtension: { '.js': '.cjs' },
        format: 'cjs',
      })
    },
  },

  web: {
    // Of `src`, the page runs code from these folders alone. From the others it takes only types.
    sources: ['web', 'src/client', 'src/core', 'src/package/abi', 'src/sync'],
    recipe: ['angular.json', 'scripts/lib/web.js'],
    build: buildWeb,
  },

  helper: {
    sources: 'src/sandbox/helper',
    build() {
      makeGuestFolder()
      const files = readdirSync(join(root, this.sources)).filter((name) => name.endsWith('.c'))
      const sources = files.map((name) => join(this.sources, name))
      const scratch = join(root, '.cache', 'start-container')
      compile('gcc', ['-static', '-O2', '-s', '-Wall', '-Wextra', '-o', scratch, ...sources])
      const output = join(GUEST, 'start-container')
      replaceFile(join(root, output), readFileSync(scratch), 0o755)
      rmSync(scratch)
      return [output]
    },
  },

  // The SDK's part of `types`, unchecked, in a fraction of the time: `croft new` waits for it.
  'sdk-types': {
    sources: 'src',
    build() {
      const scratch = join(root, '.cache', 'sdk-types')
      rmSync(scratch, { recursive: true, force: true })
      compile(process.execPath, [TSC, '-p', 'tsconfig.sdk.json', '--outDir', scratch])
      const files = readdirSync(scratch, { recursive: true }).filter((it) => it.endsWith('.d.ts'))
      for (const file of files) {
        replaceFile(join(root, 'dist/types', file), readFileSync(join(scratch, file)))
      }
      return files.map((file) => join('dist/types', file))
    },
  },

  types: {
    sources: 'src',
    build() {
      compile(process.execPath, [TSC, '-p', 'tsconfig.types.json'])
      return [...LIBRARIES, ...SDK].map((path) =>
        path.replace(/^src(.*)\.ts$/, 'dist/types$1.d.ts'),
      )
    },
  },
}
