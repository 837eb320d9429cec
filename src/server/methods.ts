import { apiMethods } from './api/methods.ts'
import { authMethods } from './auth/methods.ts'
import { backupMethods } from './backup/methods.ts'
import { logMethods } from './logs/methods.ts'
import { marketplaceMethods } from './marketplace/methods.ts'
import { metricsMethods } from './metrics/methods.ts'
import { wireguardMethods } from './network/gateways/methods.ts'
import { acmeMethods } from './network/acme/methods.ts'
import { checkMethods } from './network/checks/methods.ts'
import { networkMethods } from './network/methods.ts'
import { serviceMethods } from './services/methods.ts'
import { startupMethods } from './startup/methods.ts'
import { systemMethods } from './system/methods.ts'

/** The method table. JSON-RPC, the typed client and the API reference all derive from it. */
export const methods = [
  ...apiMethods,
  ...startupMethods,
  ...authMethods,
  ...systemMethods,
  ...marketplaceMethods,
  ...serviceMethods,
  ...backupMethods,
  ...networkMethods,
  ...wireguardMethods,
  ...acmeMethods,
  ...checkMethods,
  ...logMethods,
  ...metricsMethods,
] as const
