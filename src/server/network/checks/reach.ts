import { isIPv4 } from 'node:net'
import { CroftError } from '../../../core/error.ts'
import { isPrivateAddress } from '../../../core/ip/private.ts'
import { own } from '../../../core/own.ts'
import type { State } from '../../state/model.ts'
import { localAddresses } from '../local-addresses.ts'
import { judge } from './findings.ts'
import { t } from './messages.ts'
import { approachTo, needsOf, type Approach, type Need } from './needs.ts'
import { httpProbe, resolve, tcpProbe, tlsProbe, type Answer } from './probes.ts'
import type { DomainCheck, PortCheck } from './results.ts'

const MAX_ADDRESSES = 4
const PROBES = { tls: tlsProbe, acme: httpProbe, plain: tcpProbe }

export async function checkDomain(state: State, fqdn: string): Promise<DomainCheck> {
  const needs = needsOf(state, fqdn)
  const { approach } = needs
  const [A, AAAA] = await Promise.all([resolve(fqdn, 'A'), resolve(fqdn, 'AAAA')])
  // Whoever has the domain's DNS must not be able to send the server to other machines at home.
  const outside = [approach?.wanIp ?? [], A ?? []].flat().filter((one) => !isPrivateAddress(one))
  const ours = AAAA?.filter((one) => needs.addresses.includes(one)) ?? []
  const addresses = approach ? [...new Set([...outside.slice(0, MAX_ADDRESSES), ...ours])] : []
  const answers = await Promise.all(needs.ports.map((need) => ask(fqdn, need, addresses)))
  return judge(needs, { records: { A, AAAA }, answers })
}

async function ask(
  fqdn: string,
  need: Need,
  addresses: string[],
): Promise<Record<string, Answer> | null> {
  const [first = ''] = need.addresses
  const here = need.addresses.find((address) => isIPv4(address)) ?? first
  const probe = await PROBES[need.kind]({ address: here, port: need.port }, fqdn)
  if (!probe) return null
  const answers: Record<string, Answer> = {}
  // In turn, or one connection's arrival could be taken for another's.
  for (const address of addresses) {
    answers[address] = await probe({ address, port: need.externalPort })
  }
  return answers
}

export async function checkDns(state: State, gateway: string, fqdn: string): Promise<boolean> {
  const { wanIp } = knownApproach(state, gateway)
  const locals = localAddresses(state).filter((local) => local.gateway === gateway)
  const ours = [wanIp, ...locals.map(({ address }) => address)]
  const found = (await Promise.all([resolve(fqdn, 'A'), resolve(fqdn, 'AAAA')])).flatMap(
    (all) => all ?? [],
  )
  return found.length > 0 && found.every((address) => ours.includes(address))
}

export async function checkPort(state: State, gateway: string, port: number): Promise<PortCheck> {
  const { wanIp: ip, target, isTestable } = knownApproach(state, gateway)
  const probe = target === null ? null : await tcpProbe({ address: target, port })
  if (!probe) return { ip, port, openInternally: false, openExternally: false }
  const answer = ip === null ? 'someone' : await probe({ address: ip, port })
  const isCertain = answer === 'us' || (isTestable && answer !== 'someone')
  return { ip, port, openInternally: true, openExternally: isCertain ? answer === 'us' : null }
}

function knownApproach(state: State, gateway: string): Approach {
  const { gateways } = state.public.serverInfo.network
  if (own(gateways, gateway)) return approachTo(state, gateway)
  const known = Object.keys(gateways).join(', ')
  throw new CroftError('NotFound', t('check.no-such-gateway', { gateway, known }))
}
