import { CroftError } from '#src/core/error'
import type { Handlers } from './world.ts'

let wasSetUp = false

export const sessionHandlers: Handlers = {
  'setup.status': ({ scenario }) => ({
    status: scenario === 'setup' && !wasSetUp ? 'incomplete' : 'complete',
  }),
  'setup.execute': (world, { name }) => {
    wasSetUp = true
    world.update(({ serverInfo }) => (serverInfo.name = name ?? serverInfo.name))
    return { session: 'mock' }
  },
  'auth.login': (_, { password }) => {
    if (password === 'wrong') throw new CroftError('IncorrectPassword', 'The password is wrong.')
    return { session: 'mock' }
  },
  'auth.logout': () => null,
}
