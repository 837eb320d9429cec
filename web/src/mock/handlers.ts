import { serviceHandlers } from './services.ts'
import { sessionHandlers } from './session.ts'
import type { Handlers } from './world.ts'

export const handlers: Handlers = {
  ...sessionHandlers,
  ...serviceHandlers,
}
