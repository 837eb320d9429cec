import type { Logger } from 'pino'
import type { Streams } from './api/streams.ts'
import type { Auth } from './auth/auth.ts'
import type { Backups } from './backup/backups.ts'
import type { Logs } from './logs/logs.ts'
import type { Marketplace } from './marketplace/marketplace.ts'
import type { Metrics } from './metrics/metrics.ts'
import type { Network } from './network/network.ts'
import type { Paths } from './paths.ts'
import type { Services } from './services/services.ts'
import type { Startup } from './startup/startup.ts'
import type { StateStore } from './state/model.ts'
import type { Notifications } from './system/notifications.ts'
import type { System } from './system/system.ts'

/** What methods and effects are given. Each takes only the parts that it names. */
export interface Features {
  paths: Paths
  log: Logger
  store: StateStore
  network: Network
  services: Services
  backups: Backups
  marketplace: Marketplace
  auth: Auth
  system: System
  notifications: Notifications
  logs: Logs
  metrics: Metrics
  streams: Streams
  startup: Startup
  /** Both return at once, so that the caller can still be answered. */
  lifecycle: { shutdown(): void; reload(): void }
}
