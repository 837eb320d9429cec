import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { brotliCompressSync, gzipSync } from 'node:zlib'
import { replaceFile } from './files.js'
import { licenceNotices } from './licences.js'
import { step } from './programs.js'
import { root } from './root.js'

const OUTPUT = 'dist/web'
const SCRATCH = join(root, '.cache/web')
const ICONS = join(root, 'node_modules/@taiga-ui/icons/src')

/**
 * Builds the web interface, and puts it in place under a server that may be running: the page after
 * what it needs, and only then are older files removed.
 */
export function buildWeb() {
  rmSync(SCRATCH, { recursive: true, force: true })
  // `npm run typecheck` checks the types, which takes as long as all the rest.
  const env = { ...process.env, NG_BUILD_TYPE_CHECK: '0' }
  console.error('Building the web interface')
  step([process.execPath, 'node_modules/@angular/cli/bin/ng.js', 'build'], {
    cwd: root,
    env,
    stdio: ['ignore', 'ignore', 'inherit'],
  })

  const built = filesIn(join(SCRATCH, 'browser'))
  const notices = ['THIRD-PARTY-NOTICES.txt', licences()]
  const isPage = ([name]) => Number(name === 'index.html')
  const outputs = [...built, ...iconsNamedIn(built), notices]
    .flatMap(withCompressed)
    .toSorted((a, b) => isPage(a) - isPage(b))
    .map(([name, content]) => {
      replaceFile(join(root, OUTPUT, name), content)
      return name
    })
  for (const [name] of filesIn(join(root, OUTPUT))) {
    if (!outputs.includes(name)) rmSync(join(root, OUTPUT, name))
  }
  return outputs.map((name) => join(OUTPUT, name))
}

/** Angular collects those of the scripts alone. */
function licences() {
  const others = ['@fontsource-variable/manrope', '@taiga-ui/icons', '@taiga-ui/styles']
  const ofScripts = readFileSync(join(SCRATCH, '3rdpartylicenses.txt'), 'utf8')
  return `${ofScripts}\n${licenceNotices(others.map((name) => `node_modules/${name}`))}`
}

function filesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => statSync(join(folder, name)).isFile())
    .map((name) => [name, readFileSync(join(folder, name))])
}

/** Taiga has thousands of icons, and loads each by a name like `@tui.trash`. */
function iconsNamedIn(files) {
  const names = files.flatMap(([, content]) => content.toString().match(/@tui\.[a-z\d-]+/g) ?? [])
  return [...new Set(names)].map((name) => {
    const file = `${name.slice('@tui.'.length)}.svg`
    if (!existsSync(join(ICONS, file))) throw new Error(`There is no icon ${name}.`)
    return [join('icons', file), readFileSync(join(ICONS, file))]
  })
}

function withCompressed([name, content]) {
  if (!/\.(js|css)$/.test(name)) return [[name, content]]
  // The name follows the content, and Brotli's best level is slow.
  const kept = join(root, OUTPUT, `${name}.br`)
  return [
    [`${name}.br`, existsSync(kept) ? readFileSync(kept) : brotliCompressSync(content)],
    [`${name}.gz`, gzipSync(content, { level: 9 })],
    [name, content],
  ]
}
