import { accountHandlers } from './account.ts'
import { actionHandlers } from './actions.ts'
import { addressHandlers } from './addresses.ts'
import { backupHandlers } from './backups.ts'
import { certificateHandlers } from './certificates.ts'
import { gatewayHandlers } from './gateways.ts'
import { logHandlers } from './logs.ts'
import { marketplaceHandlers } from './marketplace.ts'
import { metricsHandlers } from './metrics.ts'
import { notificationHandlers } from './notifications.ts'
import { serviceHandlers } from './services.ts'
import { sessionHandlers } from './session.ts'
import { settingsHandlers } from './settings.ts'
import { startupHandlers } from './startup.ts'
import { terminalHandlers } from './terminal.ts'
import { updateHandlers } from './updates.ts'
import type { Handlers } from './world.ts'

export const handlers: Handlers = {
  ...sessionHandlers,
  ...accountHandlers,
  ...settingsHandlers,
  ...notificationHandlers,
  ...serviceHandlers,
  ...actionHandlers,
  ...logHandlers,
  ...metricsHandlers,
  ...terminalHandlers,
  ...startupHandlers,
  ...marketplaceHandlers,
  ...updateHandlers,
  ...backupHandlers,
  ...addressHandlers,
  ...certificateHandlers,
  ...gatewayHandlers,
}
