import { CroftError } from '../../../core/error.ts'
import { own } from '../../../core/own.ts'
import { SANDBOX_GATEWAY } from '../../../package/abi/network.ts'
import { entryOf, findEntry } from '../../services/state.ts'
import type { State } from '../../state/model.ts'
import { findImported, nameOf } from './imported.ts'
import { t } from './messages.ts'

/** The gateway by which a service connects out, or null for the machine's own route. */
export function outboundOf(state: State, id: string): string | null {
  return findEntry(state, id)?.outboundGateway ?? state.public.serverInfo.network.defaultOutbound
}

export function setOutbound(draft: State, id: string, gateway: string | null): void {
  const entry = entryOf(draft, id)
  if (gateway !== null) checkWayOut(draft, gateway)
  entry.outboundGateway = gateway
}

/** Without `machine`, a machine that took the last gateway takes this one too. */
export function setDefaultOutbound(draft: State, gateway: string | null, machine?: boolean): void {
  if (gateway !== null) checkWayOut(draft, gateway)
  const isImported = findImported(draft, gateway) !== undefined
  if (machine && !isImported) throw new CroftError('InvalidRequest', t('gateway.machine-needs-one'))
  const { network } = draft.public.serverInfo
  network.defaultOutbound = gateway
  network.machineOutbound = isImported && (machine ?? network.machineOutbound)
}

function checkWayOut(state: State, id: string): void {
  if (findImported(state, id)) return
  const gateway = own(state.public.serverInfo.network.gateways, id)
  if (!gateway) throw new CroftError('NotFound', t('gateway.not-found', { gateway: id }))
  if (id === SANDBOX_GATEWAY || gateway.ipInfo.deviceType === 'loopback') {
    throw new CroftError('InvalidRequest', t('gateway.no-way-out', { gateway: nameOf(state, id) }))
  }
}
