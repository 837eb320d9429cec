import type { Host, ServiceInterface } from '#src/package/abi/network'
import type { HealthResult } from '#src/package/abi/status'
import type { Manifest } from '#src/package/manifest'
import hello from '../../../catalog/hello/icon.svg' with { loader: 'text' }
import mosquitto from '../../../catalog/mosquitto/icon.svg' with { loader: 'text' }
import pages from '../../../catalog/pages/icon.svg' with { loader: 'text' }
import postgres from '../../../catalog/postgres/icon.svg' with { loader: 'text' }
import radicale from '../../../catalog/radicale/icon.svg' with { loader: 'text' }
import syncthing from '../../../catalog/syncthing/icon.svg' with { loader: 'text' }
import transmission from '../../../catalog/transmission/icon.svg' with { loader: 'text' }
import type { PackageEntry } from '../app/packages/package.ts'

/** The icon, title, version and description of each package that the mock knows. */
const SAMPLES = {
  hello: [hello, 'Hello', '1.0.0:0', 'A first service, to see that everything works'],
  mosquitto: [mosquitto, 'Mosquitto', '2.0.11:0', 'An MQTT broker for sensors and smart homes'],
  pages: [pages, 'Pages', '1.22.1:0', 'Host static websites'],
  postgres: [postgres, 'PostgreSQL', '15.8:0', 'A database for your other services'],
  radicale: [radicale, 'Radicale', '3.1.8:0', 'Calendars and contacts for all your devices'],
  syncthing: [syncthing, 'Syncthing', '1.19.2:0', 'Keep folders in sync between your devices'],
  transmission: [transmission, 'Transmission', '3.0:0', 'A BitTorrent client'],
} as const

export type SampleId = keyof typeof SAMPLES

export const HEALTHY: HealthResult = { name: 'Web interface', result: 'success', message: 'Ready' }

export function sampleIcon(id: SampleId): string {
  return `data:image/svg+xml,${encodeURIComponent(SAMPLES[id][0])}`
}

export function sampleManifest(id: SampleId): Manifest {
  const [, title, version, short] = SAMPLES[id]
  return {
    ...{ id, title, version, satisfies: [], canMigrateFrom: '*', canMigrateTo: '*' },
    description: { short, long: `${short}. It runs on your own server, and its data stays there.` },
    releaseNotes: 'The first release for Croft.',
    license: 'MIT',
    upstreamRepo: `https://example.com/${id}`,
    ...{ packageRepo: null, marketingUrl: null, donationUrl: null },
    ...{ gitHash: null, osVersion: null, sdkVersion: null },
    ...{ volumes: ['main'], images: {}, dependencies: {}, plugins: [] },
    hardwareRequirements: { arch: null, ram: null, device: [] },
    ...{ hardwareAcceleration: false, userspaceFilesystems: false, virtualNetworking: false },
  }
}

export function sampleHost(port: number, ...interfaces: Partial<ServiceInterface>[]): Host {
  const whole = interfaces.map((given): ServiceInterface => {
    const schemes = { scheme: 'http', sslScheme: 'https' }
    return {
      ...{ id: 'ui', name: 'Web interface', description: 'Use it in a browser' },
      ...{ type: 'ui', masked: false },
      addressInfo: { username: null, hostId: 'main', internalPort: 80, suffix: '', ...schemes },
      ...given,
    }
  })
  const metadata = { kind: 'ipv4', gateway: 'eth0' } as const
  const available = [{ ssl: true, public: false, hostname: '192.168.1.20', port, metadata }]
  const binding = {
    enabled: true,
    options: { preferredExternalPort: 80, addSsl: null, secure: null },
    net: { assignedPort: null, assignedSslPort: port },
    addresses: { enabled: [], disabled: [], guaWan: [], available },
    interfaces: Object.fromEntries(whole.map((it) => [it.id, it])),
  }
  const none = { bindingRanges: {}, publicDomains: {}, privateDomains: {}, portForwards: [] }
  return { bindings: { 80: binding }, ...none }
}

/** Installed and stopped, unless `changes` say otherwise. */
export function sampleEntry(id: SampleId, changes: Partial<PackageEntry> = {}): PackageEntry {
  return {
    stateInfo: { state: 'installed', manifest: sampleManifest(id) },
    statusInfo: { desired: { main: 'stopped' }, started: null, health: {}, error: null },
    icon: sampleIcon(id),
    hosts: { main: sampleHost(50_000 + Object.keys(SAMPLES).indexOf(id), {}) },
    ...{ s9pk: `${id}.s9pk`, registry: null, developerKey: '', lastBackup: null },
    ...{ currentDependencies: {}, actions: {}, tasks: {}, storeExposedDependents: [] },
    isolation: { lan: true, internet: true, allowed: [] },
    ...{ outboundGateway: null, plugin: { url: null }, limits: { memory: null, cpus: null } },
    ...{ backingUp: false, lastProof: null, rollback: null },
    ...changes,
  }
}

function running(health: Record<string, HealthResult>): Pick<PackageEntry, 'statusInfo'> {
  const started = new Date(Date.now() - 3 * 86_400_000).toISOString()
  return { statusInfo: { desired: { main: 'running' }, started, health, error: null } }
}

/** A service in each condition that lasts. */
export function samplePackages(): Record<string, PackageEntry> {
  const api = {
    id: 'api',
    name: 'API',
    description: 'Lets other programs manage it',
    type: 'api',
    masked: true,
  } as const
  const torrents = sampleHost(9091, {})
  torrents.bindingRanges[51413] = {
    ...{ enabled: true, externalStartPort: 51413, numberOfPorts: 10 },
    addresses: { enabled: [], disabled: [], guaWan: [], available: [] },
    interface: { id: 'peers', name: 'Peers', description: 'For other clients', scheme: null },
  }
  const peers = { name: 'Peers', result: 'failure', message: 'No tracker answers' } as const
  const database = { title: 'PostgreSQL', icon: sampleIcon('postgres'), versionRange: '>=15:0' }
  return {
    syncthing: sampleEntry('syncthing', {
      ...running({ primary: HEALTHY, sync: { ...HEALTHY, name: 'Sync', message: 'Up to date' } }),
      hosts: { main: sampleHost(8384, {}, api) },
    }),
    pages: sampleEntry('pages', running({ primary: HEALTHY })),
    radicale: sampleEntry('radicale', {
      ...running({ primary: HEALTHY }),
      stateInfo: {
        state: 'installed',
        manifest: {
          ...sampleManifest('radicale'),
          dependencies: { postgres: { description: null, optional: false, metadata: null } },
        },
      },
      currentDependencies: { postgres: { ...database, kind: 'running', healthChecks: [] } },
    }),
    transmission: sampleEntry('transmission', {
      ...running({ primary: HEALTHY, peers }),
      hosts: { main: torrents },
    }),
    postgres: sampleEntry('postgres', { hosts: {} }),
    mosquitto: sampleEntry('mosquitto', { hosts: { main: sampleHost(8883, api) } }),
  }
}
