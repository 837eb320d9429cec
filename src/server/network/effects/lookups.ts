import { z } from 'zod'
import { Id, PackageId } from '../../../core/ids.ts'
import { own } from '../../../core/own.ts'
import { Port } from '../../../package/abi/network.ts'
import { effect } from '../../effects/effect.ts'
import { LOOPBACK_GATEWAY } from '../addresses.ts'
import { withSecrets } from '../gates.ts'
import { outboundOf } from '../gateways/outbound.ts'
import { bindingOf, hostsOf } from '../hosts.ts'
import { packageAddress } from '../subnet.ts'

const Subject = z.object({ packageId: PackageId.nullish() })
const Ignored = z.unknown()

export const lookupEffects = {
  getServicePortForward: effect({
    input: Subject.extend({ hostId: Id, internalPort: Port }),
    run: ({ store }, { packageId, ...binding }, call) =>
      bindingOf(store.state, { packageId: packageId ?? call.packageId, ...binding }).net,
  }),

  getHostInfo: effect({
    input: Subject.extend({ hostId: Id }),
    run: (_, { packageId, hostId }, call) =>
      call.observe((state) => {
        const id = packageId ?? call.packageId
        const host = own(hostsOf(state, id), hostId)
        if (!host) return null
        return id === call.packageId ? withSecrets(state, id, hostId, host) : host
      }),
  }),

  getContainerIp: effect({
    input: Subject,
    run({ store }, { packageId }, call) {
      const id = packageId ?? call.packageId
      // Told of the gap between two sandboxes, a dependent would restart for the same address.
      if (id !== call.packageId) {
        call.observe((state) => own(state.private.network.links, id)?.generation)
      }
      const isConnected = store.state.private.network.connected.includes(id)
      return isConnected ? packageAddress(store.state, id) : null
    },
  }),

  getOsIp: effect({ input: Ignored, run: ({ network }) => network.osIp }),

  getOutboundGateway: effect({
    input: Ignored,
    run: (_, __, call) =>
      call.observe(
        (state) =>
          outboundOf(state, call.packageId) ??
          state.private.network.defaultGateway ??
          LOOPBACK_GATEWAY,
      ),
  }),
}
