import { inlinePackage } from '../support/fixtures.ts'

export interface Behaviour {
  /** Code that runs at the end of `init` and of `main`, with `effects`, `fs`, `dir` and `check`. */
  init?: string
  main?: string
}

/** A version of `notes`. It binds a port, and writes its version to the file `data` as it migrates. */
export function notesAt(major: number, { init = '', main = '' }: Behaviour = {}): Promise<string> {
  const scope = `const fs = require('fs'), dir = '/media/startos/volumes/main'
    const check = (result, message = null) => effects.setHealth({ id: 'a', name: 'Notes', result, message })`
  const code = `exports.init = async ({ effects, kind }) => {
    ${scope}
    if (kind) fs.writeFileSync(dir + '/data', 'of version ${major}')
    await effects.bind({ id: 'main', internalPort: ${8000 + major}, preferredExternalPort: 0, secure: { ssl: false } })
    ${init}
  }
  exports.main = async ({ effects }) => {
    ${scope}
    ${main}
    return { build: async () => ({ term: async () => {} }) }
  }`
  return inlinePackage({ id: 'notes', version: `${major}.0.0:0`, code })
}

export const CRITICAL_TASK = `
  const metadata = { name: 'A', description: '', visibility: 'enabled', allowedStatuses: 'any', hasInput: false }
  await effects.action.export({ id: 'set-up', metadata })
  await effects.action.createTask({ packageId: 'notes', actionId: 'set-up', replayId: 'a', severity: 'critical' })`
