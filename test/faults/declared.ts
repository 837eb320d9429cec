import { globSync, readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { installationRoot } from '../../src/core/installation.ts'

/** `step('backup.stop'`, `` step(`${operation}.tidy` ``, `change.step('init'` or `.record('begin'`. */
const CALL = /(?:\bstep|(?:change|this)\.record)\(\s*['`](?:([\w-]+)\.|\$\{[^}]+\}\.)?([\w-]+)['`]/g

/** Where a call leaves the operation open, its file tells. An update takes all that is shared. */
const OPERATION_OF_FILE: Record<string, string> = {
  'restore.ts': 'restore',
  'roll-back.ts': 'rollback',
}

/** The name of every step in the server's source. */
export function declaredSteps(): string[] {
  const files = globSync(join(installationRoot(), 'src/server/**/!(*.test).ts'))
  const names = files.flatMap((file) =>
    Array.from(
      readFileSync(file, 'utf8').matchAll(CALL),
      ([, operation = OPERATION_OF_FILE[basename(file)] ?? 'update', name]) =>
        `${operation}.${name}`,
    ),
  )
  return [...new Set(names)]
}

export const operationOf = (step: string) => step.slice(0, step.indexOf('.'))
