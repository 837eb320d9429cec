import type { PublicState } from '#src/client/index'
import { withAddresses } from './available.ts'
import { withSampleActions } from './sample-actions.ts'
import { withSampleBackups } from './sample-backups.ts'
import { sampleNetwork, withSampleNetwork } from './sample-network.ts'
import { samplePackages } from './sample-packages.ts'

export function sampleState(scenario: string | null): PublicState {
  const isNew = scenario === 'empty' || scenario === 'setup'
  const state: PublicState = {
    ui: {},
    serverInfo: {
      id: '0123456789abcdef',
      name: 'Attic',
      hostname: 'attic',
      version: '0.1.0',
      language: null,
      caFingerprint: Array.from({ length: 32 }, (_, n) => (16 + ((n * 73) % 240)).toString(16))
        .join(':')
        .toUpperCase(),
      ram: 8 * 1024 ** 3,
      lastBackup: null,
      statusInfo: { shuttingDown: false, restarting: false },
      unreadNotificationCount: isNew ? 0 : 2,
      notificationRevision: 0,
      smtp: null,
      network: sampleNetwork(),
    },
    packageData: isNew ? {} : withSampleActions(samplePackages()),
    backups: { targets: {}, schedules: {}, mailTo: null, jobs: {} },
  }
  return withAddresses(isNew ? state : withSampleNetwork(withSampleBackups(state)))
}
