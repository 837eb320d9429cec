import { networkInterfaces } from 'node:os'
import { isDeepStrictEqual } from 'node:util'
import { CroftError } from '../../../core/error.ts'
import type { State } from '../../state/model.ts'
import { t } from '../address-messages.ts'
import { udpSockets, type HostSocket, type Programs } from '../host/sockets.ts'
import { deprecatedAddresses } from '../host/survey.ts'
import { lanGateways, localAddresses } from '../local-addresses.ts'
import type { Problem } from '../problems.ts'
import { Claim } from './claim.ts'
import { MDNS_PORT, MdnsLink, type LinkPlan } from './link.ts'
import { goodbye } from './packets.ts'

interface Plan extends LinkPlan {
  name: string
}

interface Presence {
  plan: Plan
  link: MdnsLink
  claim: Claim
}

/** Answers for the server's `.local` name on every interface of a private network. */
export class Responder {
  readonly #programs: Programs
  readonly #onTaken: (name: string) => void
  readonly #byDevice = new Map<string, Presence>()
  #conflicts = 0

  constructor(programs: Programs, onTaken: (name: string) => void) {
    this.#programs = programs
    this.#onTaken = onTaken
  }

  async apply(state: State): Promise<Problem[]> {
    const plans = await plansOf(state)
    for (const device of this.#byDevice.keys()) {
      if (!plans.some((plan) => plan.device === device)) await this.#leave(device, true)
    }
    if (plans.length === 0) return []

    const rival = (await udpSockets()).find(({ port, address }) => port === MDNS_PORT && !address)
    const problems: Problem[] = []
    for (const plan of plans) {
      try {
        const { link } = await this.#presence(plan)
        await link.takeUnicast(rival === undefined)
      } catch (error) {
        problems.push(await this.#explain(plan, error, rival))
      }
    }
    return problems
  }

  /** Without a goodbye, devices remember the name until the next daemon answers for it. */
  async close({ sayGoodbye }: { sayGoodbye: boolean }): Promise<void> {
    for (const device of this.#byDevice.keys()) await this.#leave(device, sayGoodbye)
  }

  async #presence(plan: Plan): Promise<Presence> {
    const { name, device, addresses } = plan
    const earlier = this.#byDevice.get(device)
    if (earlier && isDeepStrictEqual(earlier.plan, plan) && !earlier.claim.hasEnded) return earlier
    await this.#leave(device, earlier?.plan.name !== name)

    const link = await MdnsLink.open(plan)
    // The earlier sockets could not say this: their address is gone.
    const lost = earlier?.plan.addresses.filter((address) => !addresses.includes(address)) ?? []
    if (lost.length > 0) await link.multicast(goodbye({ name, addresses: lost }))
    const claim = new Claim({
      name,
      addresses,
      conflicts: this.#conflicts,
      multicast: (message) => void link.multicast(message),
      machineAddresses,
      onTaken: () => {
        this.#conflicts++
        this.#onTaken(name)
      },
    })
    link.receiver = (message, sender) => claim.receive(message, sender)
    const presence = { plan, link, claim }
    this.#byDevice.set(device, presence)
    return presence
  }

  async #leave(device: string, sayGoodbye: boolean): Promise<void> {
    const presence = this.#byDevice.get(device)
    if (!presence) return
    this.#byDevice.delete(device)
    const message = presence.claim.end()
    if (message && sayGoodbye) await presence.link.multicast(message)
    await presence.link.close()
  }

  async #explain({ name }: Plan, error: unknown, rival?: HostSocket): Promise<Problem> {
    const text = rival
      ? t('address.mdns-taken', { name, holder: await this.#programs.nameOf(rival) })
      : t('address.mdns-failed', { name, cause: CroftError.from(error).message })
    return { kind: 'port', packageId: null, port: MDNS_PORT, text }
  }
}

async function plansOf(state: State): Promise<Plan[]> {
  const { mdns, gateways } = state.public.serverInfo.network
  const { name } = mdns
  if (name === null) return []
  // Avahi withdraws these, and would take them for another machine's.
  const deprecated = await deprecatedAddresses()
  const locals = localAddresses(state).filter((one) => !one.public && !deprecated.has(one.address))
  return lanGateways(state).flatMap((id) => {
    const ipInfo = gateways[id]?.ipInfo
    const addresses = locals.filter(({ gateway }) => gateway === id).map(({ address }) => address)
    if (!ipInfo || addresses.length === 0) return []
    return { name, device: ipInfo.name, index: ipInfo.scopeId, subnets: ipInfo.subnets, addresses }
  })
}

function machineAddresses(): string[] {
  return Object.values(networkInterfaces()).flatMap((all = []) => all.map(({ address }) => address))
}
