import { LOOPBACK_GATEWAY, refreshAddresses } from '../../../src/server/network/addresses.ts'
import { bindAdmin } from '../../../src/server/network/admin.ts'
import { bind } from '../../../src/server/network/bindings.ts'
import { exposuresOf } from '../../../src/server/network/exposures.ts'
import { sandboxGateway } from '../../../src/server/network/host/survey.ts'
import { exportInterface } from '../../../src/server/network/interfaces.ts'
import type { Gateway } from '../../../src/server/network/state.ts'
import { BindParams, type Binding, type RangeBinding } from '../../../src/package/abi/network.ts'
import type { State } from '../../../src/server/state/model.ts'
import { initialState } from '../../../src/server/state/open.ts'
import { exported, install, type Declared } from './packages.ts'

export const NO_REQUEST = {
  httpPort: null,
  httpsPort: null,
  hostPorts: new Set<number>(),
  lowestPort: 1,
}

function gateway(name: string, subnets: string[]): Gateway {
  const base = sandboxGateway('')
  const secure = name === LOOPBACK_GATEWAY
  const deviceType = secure ? 'loopback' : 'ethernet'
  return { ...base, secure, ipInfo: { ...base.ipInfo, name, deviceType, subnets } }
}

/** The state of a machine on a LAN whose packages all have sandboxes, in the order given. */
export function modelState(packages: Record<string, Declared> = { web: {}, other: {} }): State {
  const state = initialState()
  state.public.serverInfo.network.gateways = {
    lo: gateway('lo', ['127.0.0.1/8', '::1/128']),
    eth0: gateway('eth0', ['192.168.1.10/24', 'fd00::10/64', '2001:db8::10/64']),
    lxcbr0: sandboxGateway('10.0.3.1'),
  }
  for (const [slot, [id, declared]] of Object.entries(packages).entries()) {
    install(state, id, declared)
    state.private.network.links[id] = { slot, generation: 1 }
    state.private.network.connected.push(id)
  }
  bindAdmin(state, NO_REQUEST)
  refreshAddresses(state)
  return state
}

/** Binds a port and returns its record. */
export function bound(state: State, id: string, params: object, hostPorts: number[] = []) {
  const parsed = BindParams.parse(params)
  bind(state, id, parsed, hostPorts)
  refreshAddresses(state)
  return state.public.packageData[id]!.hosts[parsed.id]!.bindings[parsed.internalPort]!
}

/** Binds a port and exports an interface on it. */
export function published(state: State, id: string, params: { internalPort: number }) {
  const binding = bound(state, id, params)
  exportInterface(state, id, exported(params.internalPort))
  return binding
}

/** The machine's addresses on which a port of this binding answers. */
export function servedOn(state: State, binding: Binding | RangeBinding, port: number): string[] {
  const there = exposuresOf(state, binding).filter((exposure) => exposure.port === port)
  return [...new Set(there.map(({ address }) => address))]
}
