import { generateKeyPair } from '../../../src/core/wireguard/keys.ts'
import { readGatewayFile } from '../../../src/server/network/gateways/accept.ts'
import { addGateway, type Candidate } from '../../../src/server/network/gateways/changes.ts'
import { importedGateways } from '../../../src/server/network/gateways/imported.ts'
import type { Route } from '../../../src/server/network/host/survey.ts'
import type { State } from '../../../src/server/state/model.ts'

export const INSTANCE = 'abcdef'
export const TUNNEL = ['# Croft tunnel', 'Address = 10.59.0.2/24']
export const PROVIDER = ['Address = 10.2.0.2/16', 'DNS = 10.2.0.1']

/** Those of the model's machine, which also runs Docker and a VPN that takes half of everything. */
export const ROUTES: Route[] = [
  { device: 'eth0', destination: '0.0.0.0/0', router: '192.168.1.1' },
  { device: 'eth0', destination: '192.168.1.0/24', router: null },
  { device: 'docker0', destination: '172.17.0.0/16', router: null },
  { device: 'tun0', destination: '0.0.0.0/1', router: null },
]

export function fileWith(settings: string[], endpoint = 'vpn.example.com:51820'): string {
  const own = ['[Interface]', `PrivateKey = ${generateKeyPair().privateKey}`, ...settings]
  const peer = ['[Peer]', `PublicKey = ${generateKeyPair().publicKey}`, 'AllowedIPs = 0.0.0.0/0']
  return [...own, ...peer, `Endpoint = ${endpoint}`].join('\n')
}

export function candidate(settings: string[], endpointAddress = '203.0.113.10'): Candidate {
  return { ...readGatewayFile(fileWith(settings)), endpointAddress, routes: ROUTES, listener: null }
}

/** Imports a file into a model state, lists it there, and returns its id. */
export function imported(state: State, name: string, settings: string[]): string {
  const id = addGateway(state, name, candidate(settings))
  Object.assign(state.public.serverInfo.network.gateways, importedGateways(state, INSTANCE))
  return id
}
