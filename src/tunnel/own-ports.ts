import { CroftError } from '../core/error.ts'
import {
  hostSockets,
  listensOn,
  Programs,
  type HostSocket,
} from '../server/network/host/sockets.ts'
import { t } from './messages.ts'

interface OwnPorts {
  listen: string | null
  httpsPort: number
  /** Null if the link that is being taken over has the port already. */
  wgPort: number | null
}

/** Throws, with the program's name, if one has a port that the tunnel is about to take. */
export async function assertPortsAreFree({ listen, httpsPort, wgPort }: OwnPorts): Promise<void> {
  const isRival = (socket: HostSocket): boolean =>
    socket.protocol === 'udp'
      ? socket.port === wgPort
      : socket.port === httpsPort && (listen === null || listensOn(socket, listen))
  const rival = (await hostSockets()).find(isRival)
  if (!rival) return
  const details = {
    port: `${rival.port}/${rival.protocol}`,
    program: await new Programs().nameOf(rival),
    option: rival.protocol === 'udp' ? '--wg-port' : '--https-port',
  }
  throw new CroftError('Network', t('tunnel.port-taken', details))
}
