import type { State } from '../../state/model.ts'
import { packageAddress } from '../subnet.ts'

/**
 * Whether the resolver may pass a query from the sandbox at `client` on to another name server.
 * A name can carry data, so a service that is cut off from the internet gets local names only.
 */
export function mayAskUpstream(state: State, client: string): boolean {
  return !Object.entries(state.public.packageData).some(
    ([id, { isolation }]) => !isolation.internet && packageAddress(state, id) === client,
  )
}
