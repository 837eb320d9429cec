import { randomBytes } from 'node:crypto'
import { arch, availableParallelism, hostname, release, totalmem } from 'node:os'
import { z } from 'zod'
import { currentLocale } from '../../core/i18n/locale.ts'
import { croftVersion } from '../../core/installation.ts'
import type { SystemInfo } from './state.ts'

const ARCHITECTURES: Partial<Record<string, string>> = { x64: 'x86_64', arm64: 'aarch64' }

export const DeviceInfo = z.object({
  os: z.object({
    version: z.string(),
    platform: z.string(),
    language: z.string(),
    kernel: z.string(),
  }),
  hardware: z.object({ arch: z.string(), ram: z.number(), cpus: z.number() }),
})

export function deviceInfo(): z.output<typeof DeviceInfo> {
  const platform = ARCHITECTURES[arch()] ?? arch()
  return {
    os: { version: croftVersion(), platform, language: currentLocale(), kernel: release() },
    hardware: { arch: platform, ram: totalmem(), cpus: availableParallelism() },
  }
}

/** What may be different at each start. */
export function startingInfo(): Pick<SystemInfo, 'hostname' | 'version' | 'ram' | 'statusInfo'> {
  return {
    hostname: hostLabel(hostname()),
    version: croftVersion(),
    ram: totalmem(),
    statusInfo: { shuttingDown: false, restarting: false },
  }
}

export function initialSystemInfo(): SystemInfo {
  const starting = startingInfo()
  return {
    id: randomBytes(8).toString('hex'),
    name: starting.hostname,
    ...starting,
    language: null,
    caFingerprint: '',
    lastBackup: null,
    unreadNotificationCount: 0,
    notificationRevision: 0,
    smtp: null,
  }
}

/** Linux takes any bytes for a host name. Certificates and `.local` names need one DNS label. */
export function hostLabel(name: string): string {
  const [first = ''] = name.toLowerCase().split('.')
  const label = first.replace(/[^a-z0-9-]+/g, '-').slice(0, 63)
  return label.replace(/^-+|-+$/g, '') || 'croft'
}
