import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import { expect, test } from 'vitest'
import { installationRoot } from '../../core/installation.ts'
import { methods } from '../methods.ts'
import { methodReference } from './reference.ts'

const START = '<!-- Generated from the method table: npx vitest run src/server/api/reference -u -->'

test('docs/api.md describes the methods as they are declared', async () => {
  const file = join(installationRoot(), 'docs/api.md')
  const [prose] = readFileSync(file, 'utf8').split(START)
  // Padded to their widest cell, these tables would be mostly spaces.
  const tables = methodReference(methods).replaceAll('| Method |', '<!-- prettier-ignore -->\n$&')
  const options = { ...(await resolveConfig(file)), filepath: file }
  await expect(await format(`${prose}${START}\n\n${tables}\n`, options)).toMatchFileSnapshot(file)
})

test('only signing in, setup, a ping and the start are open to strangers', () => {
  const open = methods.filter(({ scope }) => scope === 'public').map(({ name }) => name)
  expect(open.sort()).toEqual([
    'auth.login',
    'diagnostic.error',
    'diagnostic.restart',
    'echo',
    'init.progress',
    'setup.execute',
    'setup.status',
    'state',
  ])
})
