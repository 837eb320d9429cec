import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from './root.js'

/** The licences of the packages whose code is in a bundle, which must travel with it. */
export function licenceNotices(inputs) {
  const folders = inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0])
  return [...new Set(folders.filter(Boolean))]
    .sort()
    .map((folder) => {
      const read = (file) => readFileSync(join(root, folder, file), 'utf8').trim()
      const { name, version, license } = JSON.parse(read('package.json'))
      const files = readdirSync(join(root, folder)).filter((file) =>
        /^(licen[cs]e|copying|copyright|notice)/i.test(file),
      )
      return [`${name} ${version} (${license})`, ...files.map(read)].join('\n\n') + '\n'
    })
    .join(`\n${'-'.repeat(80)}\n\n`)
}
