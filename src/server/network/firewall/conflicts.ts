import { listensOn, type HostSocket } from '../host/sockets.ts'
import { covers, type Forward } from './openings.ts'
import type { Exemption } from './plan.ts'

/** A forwarded port on which a program of the host has since begun to listen. */
export interface Conflict {
  packageId: string
  socket: HostSocket
  exemptions: Exemption[]
}

/**
 * A forward holds no socket, so nothing keeps the host from taking its port, and would then steal
 * that program's traffic. The host wins, except on `gateway`, where only packages connect.
 */
export function findConflicts(
  forwards: Forward[],
  sockets: HostSocket[],
  gateway: string,
): Conflict[] {
  return sockets.flatMap((socket) => {
    const { protocol, port } = socket
    const forward = forwards.find((candidate) => covers(candidate, port))
    const exemptions = (forward?.doors ?? [])
      .filter(({ address }) => address !== gateway && listensOn(socket, address))
      .map(({ address }) => ({ address, protocol, port }))
    return forward && exemptions.length > 0
      ? { packageId: forward.packageId, socket, exemptions }
      : []
  })
}
