import { own } from '../../core/own.ts'
import { publicKeyOf } from '../../core/wireguard/keys.ts'
import type { State } from '../state/model.ts'
import { allImported } from './gateways/imported.ts'
import { gatewayId, isImportedId } from './gateways/numbers.ts'

/** The public key of each imported gateway, by id. On another server, an id may be another's. */
export type GatewayKeys = Record<string, string>

/** Gives the id that a saved gateway has on this machine, if anything takes its place. */
export type FindGateway = (saved: string) => string | null

/** The way out of what had an imported gateway that is missing. No gateway ever gets this id. */
const NO_WAY_OUT = gatewayId(0)

export function gatewayKeysOf(state: State): GatewayKeys {
  return Object.fromEntries(
    allImported(state).map(({ id, config }) => [id, publicKeyOf(config.privateKey)]),
  )
}

/** An interface that the machine lacks is replaced by the one with the default route. */
export function gatewayFinder(state: State, savedKeys: GatewayKeys): FindGateway {
  const present = Object.entries(gatewayKeysOf(state))
  const { gateways } = state.public.serverInfo.network
  return (saved) => {
    if (isImportedId(saved)) {
      return present.find(([, key]) => key === own(savedKeys, saved))?.[0] ?? null
    }
    return own(gateways, saved) ? saved : state.private.network.defaultGateway
  }
}

/** What went through an imported gateway never falls back to the open route. */
export function wayOutFor(saved: string | null, find: FindGateway): string | null {
  if (saved === null) return null
  return find(saved) ?? (isImportedId(saved) ? NO_WAY_OUT : null)
}
