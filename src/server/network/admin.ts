import { CroftError } from '../../core/error.ts'
import { isPrivateAddress } from '../../core/ip/private.ts'
import { own } from '../../core/own.ts'
import { ADMIN_HOST, SERVER_PACKAGE } from '../../package/abi/network.ts'
import { socketOf } from '../../package/abi/switches.ts'
import type { State } from '../state/model.ts'
import { allBindings, allHosts } from './hosts.ts'
import { t } from './messages.ts'
import { assignedPorts, PortPool } from './ports.ts'
import { emptyAddresses, type AdminPorts } from './state.ts'
import { movePorts } from './switches.ts'

/** The key of the server's own binding, whichever ports it is served on. */
export const ADMIN_BINDING = 80

const USUAL_PORTS: AdminPorts[] = [
  { http: 80, https: 443 },
  { http: 8080, https: 8443 },
]

export interface AdminRequest {
  httpPort: number | null
  httpsPort: number | null
  /** The ports that other programs have. */
  hostPorts: ReadonlySet<number>
  /** The lowest port that this process may listen on. */
  lowestPort: number
}

/** Settles the ports of the API and the UI, and records them as the server's own binding. */
export function bindAdmin(draft: State, request: AdminRequest): void {
  const ports = choosePorts(draft, request)
  if (request.httpPort === null && request.httpsPort === null) {
    draft.private.network.adminPorts = ports
  }

  const earlier = adminPortsOf(draft)
  if (earlier) {
    const moves = new Map([
      [earlier.http, ports.http],
      [earlier.https, ports.https],
    ])
    // The services' domains share these ports.
    for (const { host } of allHosts(draft)) {
      for (const { addresses } of allBindings(host)) movePorts(addresses, moves)
    }
  }

  const { bindings } = draft.public.serverInfo.network.host
  const addresses = own(bindings, ADMIN_BINDING)?.addresses ?? emptyAddresses()
  const { listen } = draft.private.network
  if (listen !== null && !isPrivateAddress(listen)) {
    const named = [socketOf(listen, ports.https), socketOf(listen, ports.http)]
    addresses.enabled = [...new Set([...addresses.enabled, ...named])]
  }
  bindings[ADMIN_BINDING] = {
    enabled: true,
    options: {
      preferredExternalPort: 80,
      addSsl: { preferredExternalPort: 443, addXForwardedHeaders: true, alpn: null, auth: null },
      secure: null,
    },
    net: { assignedPort: ports.http, assignedSslPort: ports.https },
    addresses,
    interfaces: {
      'admin-ui': {
        id: 'admin-ui',
        name: 'Croft',
        description: '',
        masked: false,
        type: 'ui',
        addressInfo: {
          username: null,
          hostId: ADMIN_HOST,
          internalPort: ADMIN_BINDING,
          scheme: 'http',
          sslScheme: 'https',
          suffix: '',
        },
      },
    },
  }
}

/** The ports that `bindAdmin` has settled on, whether they were named or chosen. */
export function adminPortsOf(state: State): AdminPorts | null {
  const net = own(state.public.serverInfo.network.host.bindings, ADMIN_BINDING)?.net
  if (!net?.assignedPort || !net.assignedSslPort) return null
  return { http: net.assignedPort, https: net.assignedSslPort }
}

function choosePorts(state: State, request: AdminRequest): AdminPorts {
  const { httpPort, httpsPort, hostPorts, lowestPort } = request
  const services = new Map([...assignedPorts(state)].filter(([, id]) => id !== SERVER_PACKAGE))
  const named = [httpPort, httpsPort].filter((port) => port !== null)
  if (httpPort !== null && httpPort === httpsPort) {
    throw new CroftError('InvalidRequest', t('network.admin-ports-equal', { port: httpPort }))
  }
  for (const port of named) {
    const holder = services.get(port)
    if (holder) throw adminPortTaken(port, holder)
    if (port < lowestPort) {
      throw new CroftError('Network', t('network.admin-port-privileged', { port, lowestPort }))
    }
  }

  const taken = new Set([...hostPorts, ...services.keys(), ...named])
  const isFree = (port: number): boolean => port >= lowestPort && !taken.has(port)
  // Earlier ports come first: a web server that had port 80 last time may only be slow to start.
  const earlier = state.private.network.adminPorts
  const pair = [...(earlier ? [earlier] : []), ...USUAL_PORTS].find(
    ({ http, https }) =>
      (httpPort !== null || isFree(http)) && (httpsPort !== null || isFree(https)),
  )
  const pool = new PortPool(taken)
  return {
    http: httpPort ?? pair?.http ?? pool.take(8080),
    https: httpsPort ?? pair?.https ?? pool.take(8443),
  }
}

export function adminPortTaken(port: number, holder: string): CroftError {
  return new CroftError('LanPortConflict', t('network.admin-port-taken', { port, holder }))
}
