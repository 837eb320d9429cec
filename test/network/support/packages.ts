import type { State } from '../../../src/server/state/model.ts'

export interface Declared {
  dependencies?: Record<string, { optional: boolean }>
  plugins?: string[]
}

/** Adds as much of a package's entry as the network reads. */
export function install(state: State, id: string, declared: Declared = {}): void {
  const manifest = { id, dependencies: {}, plugins: [], ...declared }
  state.public.packageData[id] = {
    stateInfo: { state: 'installed', manifest },
    currentDependencies: {},
    hosts: {},
    outboundGateway: null,
    isolation: { lan: true, internet: true, allowed: [] },
    plugin: { url: null },
  } as any
}

/** What the SDK sends for `protocol: 'http'`. */
export function http(internalPort: number, addSsl: object = {}) {
  const ssl = { preferredExternalPort: 443, addXForwardedHeaders: true, auth: null }
  return {
    id: 'main',
    internalPort,
    preferredExternalPort: 80,
    secure: null,
    addSsl: { ...ssl, alpn: { specified: ['http/1.1'] }, ...addSsl },
  }
}

/** A protocol that is safe without TLS. */
export function raw(internalPort: number, preferredExternalPort = internalPort) {
  return { id: 'main', internalPort, preferredExternalPort, secure: { ssl: false }, addSsl: null }
}

export function range(internalStartPort: number, externalStartPort: number, numberOfPorts: number) {
  return { id: 'main', internalStartPort, externalStartPort, numberOfPorts }
}

export function exported(internalPort: number, id = `port-${internalPort}`) {
  const url = { username: null, scheme: 'http', sslScheme: 'https', suffix: '/' }
  const addressInfo = { hostId: 'main', internalPort, ...url }
  return { id, name: id, description: '', masked: false, type: 'ui' as const, addressInfo }
}

export function exportedRange(internalStartPort: number) {
  const id = `range-${internalStartPort}`
  return { hostId: 'main', internalStartPort, id, name: id, description: '', scheme: 'turn' }
}
