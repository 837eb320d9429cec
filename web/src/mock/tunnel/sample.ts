import type { Subnet, TunnelPublicState } from '#src/tunnel/state'

export const ENDPOINT = '203.0.113.10'

const DEVICES: Subnet['devices'] = {
  '10.59.0.2': { name: 'Attic', kind: 'server', allTraffic: true, publicKey: '' },
  '10.59.0.3': { name: 'Ada’s phone', kind: 'client', allTraffic: false, publicKey: '' },
}

const FORWARDS: TunnelPublicState['portForwards'] = {
  '22000': {
    protocol: 'both',
    externalPort: 22000,
    count: 1,
    targetIp: '10.59.0.2',
    targetPort: 22000,
    label: 'Syncthing',
    enabled: true,
  },
}

export function sampleTunnel(scenario: string | null): TunnelPublicState {
  const isNew = scenario === 'empty' || scenario === 'setup'
  const home: Subnet = { name: 'Home', dns: { mode: 'default' }, devices: isNew ? {} : DEVICES }
  return {
    ui: {},
    serverInfo: { name: 'vps', version: '0.1.0', language: null, caFingerprint: '' },
    wg: {
      port: 51820,
      publicKey: '',
      endpoint: ENDPOINT,
      chosenEndpoint: null,
      subnets: { '10.59.0.0/24': home },
    },
    portForwards: isNew ? {} : FORWARDS,
    problems: [],
  }
}
