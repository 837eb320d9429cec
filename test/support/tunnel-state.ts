import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { installationRoot } from '../../src/core/installation.ts'
import type { Machine } from '../../src/tunnel/router/machine.ts'
import type { TunnelState } from '../../src/tunnel/state.ts'

/** Two subnets, a server and two phones, and four port forwards. */
export function sampleState(): TunnelState {
  return JSON.parse(readFileSync(join(installationRoot(), 'src/tunnel/format-1.json'), 'utf8'))
}

export const sampleMachine: Machine = {
  addresses: ['203.0.113.10', '172.17.0.1'],
  networks: [
    { network: '0.0.0.0/0', link: 'eth0' },
    { network: '172.17.0.0/16', link: 'docker0' },
  ],
  uplinks: ['eth0'],
  bridges: [],
  listeners: [
    { protocol: 'udp', port: 51820, program: null },
    { protocol: 'tcp', port: 22, program: 'sshd' },
  ],
}
