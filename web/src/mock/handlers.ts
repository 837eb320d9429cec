import { marketplaceHandlers } from './marketplace.ts'
import { serviceHandlers } from './services.ts'
import { sessionHandlers } from './session.ts'
import { startupHandlers } from './startup.ts'
import type { Handlers } from './world.ts'

export const handlers: Handlers = {
  ...sessionHandlers,
  ...serviceHandlers,
  ...startupHandlers,
  ...marketplaceHandlers,
}
