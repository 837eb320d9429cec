import { readFileSync } from 'node:fs'
import { findProcesses } from '../support/process.ts'
import type { TestServer } from '../support/server.ts'

/** The `LANG` of the code in a server's only sandbox. */
export function languageOfSandbox(server: TestServer): string | undefined {
  const read = (folder: string, file: string) => readFileSync(`${folder}/${file}`, 'utf8')
  const [agent] = findProcesses(
    (folder) =>
      read(folder, 'cgroup').includes(server.paths.instance) &&
      /^[^\0]*node\0.*agent\.cjs/s.test(read(folder, 'cmdline')),
  )
  return /LANG=(\w+)/.exec(read(`/proc/${agent}`, 'environ'))?.[1]
}
