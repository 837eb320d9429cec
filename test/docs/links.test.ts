import { existsSync, globSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'

const root = join(import.meta.dirname, '../..')
const pages = globSync(['README.md', 'docs/**/*.md', 'web/README.md', 'examples/*/README.md'], {
  cwd: root,
})

const proseOf = (path: string) => readFileSync(path, 'utf8').replace(/^```[^]*?^```/gm, '')

/** As GitHub names them. */
function anchorsOf(path: string): string[] {
  return [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading!
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  )
}

function leadsSomewhere(page: string, link: string): boolean {
  const [file, anchor] = link.split('#')
  const target = file ? join(root, dirname(page), file) : join(root, page)
  return existsSync(target) && (!anchor || anchorsOf(target).includes(anchor))
}

test.each(pages)('every link in %s leads somewhere', (page) => {
  const links = [...proseOf(join(root, page)).matchAll(/\]\((?!\w+:)([^)]+)\)/g)]
  expect(links.map(([, link]) => link!).filter((link) => !leadsSomewhere(page, link))).toEqual([])
})
