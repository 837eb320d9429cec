import type { State } from '../../state/model.ts'
import { lanGateways } from '../local-addresses.ts'

const MAX_LABEL = 63

/** The name to answer for. One that a conflict has numbered stays, since people have saved it. */
export function mdnsNameOf(state: State): string | null {
  if (lanGateways(state).length === 0) return null
  const { name } = state.public.serverInfo.network.mdns
  return name !== null && numberOf(state, name) !== null ? name : numbered(state, 1)
}

export function setHostname(draft: State, hostname: string | null): void {
  const { mdns } = draft.public.serverInfo.network
  Object.assign(mdns, { wanted: hostname, name: null })
  mdns.name = mdnsNameOf(draft)
}

/** Goes on from `croft.local` to `croft-2.local`, unless another link has done so already. */
export function giveUpName(draft: State, taken: string): void {
  const { mdns } = draft.public.serverInfo.network
  if (mdns.name === taken) mdns.name = numbered(draft, (numberOf(draft, taken) ?? 0) + 1)
}

/** Which try at the wanted name this is, or null if it is none. */
function numberOf(state: State, name: string): number | null {
  const suffix = Number(/-(\d+)\.local$/.exec(name)?.[1] ?? 1)
  return [1, suffix].find((number) => numbered(state, number) === name) ?? null
}

function numbered({ public: { serverInfo } }: State, number: number): string {
  const label = serverInfo.network.mdns.wanted ?? serverInfo.hostname
  const suffix = number === 1 ? '' : `-${number}`
  return `${label.slice(0, MAX_LABEL - suffix.length)}${suffix}.local`
}
