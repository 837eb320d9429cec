import { isIPv4, isIPv6 } from 'node:net'
import { isPrivateAddress } from '../../../core/ip/private.ts'
import { t } from './messages.ts'
import type { Approach, Need, Needs } from './needs.ts'
import type { Answer } from './probes.ts'
import type { DomainCheck, Finding } from './results.ts'

export interface Observations {
  /** Null where the name servers failed. */
  records: Record<'A' | 'AAAA', string[] | null>
  /** For each of the needs' ports, by address. Null if the server itself does not answer on it. */
  answers: (Record<string, Answer> | null)[]
}

type Verdict = Pick<Finding, 'ok' | 'text'>

export function judge(needs: Needs, seen: Observations): DomainCheck {
  const { fqdn, approach, ports } = needs
  const findings = [...dnsFindings(needs, seen), ...portFindings(needs, seen)]
  if (approach?.isDown) {
    findings.push({
      kind: 'port',
      ok: false,
      text: t('check.gateway-down', { gateway: approach.name }),
    })
  } else if (ports.length === 0) {
    findings.push({ kind: 'port', ok: false, text: t('check.nothing-on', { fqdn }) })
  }
  const verdicts = findings.map(({ ok }) => ok)
  return { ok: verdicts.includes(false) ? false : verdicts.includes(null) ? null : true, findings }
}

function isProven({ answers }: Observations, address: string): boolean {
  return answers.some((byAddress) => byAddress?.[address] === 'us')
}

/** Those of the name's AAAA records that are this machine's. */
function ownIpv6({ addresses }: Needs, { records }: Observations): string[] {
  return records.AAAA?.filter((address) => addresses.includes(address)) ?? []
}

function dnsFindings(needs: Needs, seen: Observations): Finding[] {
  const { fqdn, approach, addresses } = needs
  const wanted = {
    A: approach ? approach.wanIp : addresses.find((one) => isIPv4(one)),
    AAAA: addresses.find((one) => isIPv6(one) && isPrivateAddress(one) === !approach),
  }
  const { A, AAAA } = seen.records
  const ofType = (type: 'A' | 'AAAA', verdicts: Verdict[]): Finding[] =>
    verdicts.map((verdict) => {
      const proven = seen.records[type]?.find(
        (one) => !isPrivateAddress(one) && isProven(seen, one),
      )
      const record = { type, name: fqdn, value: proven ?? wanted[type] ?? null }
      // An AAAA record for which there is no address should not exist.
      return { kind: 'dns', ...verdict, ...(type === 'A' || record.value ? { record } : {}) }
    })
  const each = (type: 'A' | 'AAAA'): Verdict[] =>
    seen.records[type]?.map((address) => judgeRecord(needs, seen, address, wanted[type])) ?? []

  if (A === null) return ofType('A', [{ ok: null, text: t('check.dns-failed', { fqdn }) }])
  const ofIpv6 = ofType(
    'AAAA',
    AAAA ? each('AAAA') : [{ ok: null, text: t('check.dns-failed', { fqdn }) }],
  )
  if (A.length > 0) return [...ofType('A', each('A')), ...ofIpv6]
  if (ownIpv6(needs, seen).length > 0) {
    return [...ofType('A', [{ ok: null, text: t('check.ipv6-only', { fqdn }) }]), ...ofIpv6]
  }
  const value = wanted.A ?? t('check.your-wan-ip')
  const text = t(approach ? 'check.dns-missing' : 'check.dns-missing-private', { fqdn, value })
  return [...ofType('A', [{ ok: false, text }]), ...ofIpv6]
}

function judgeRecord(
  { fqdn, approach, addresses }: Needs,
  seen: Observations,
  address: string,
  wanted: string | null | undefined,
): Verdict {
  const facts = { fqdn, address, type: isIPv4(address) ? 'A' : 'AAAA' }
  const isOwn = addresses.includes(address)
  if (approach && isOwn && isPrivateAddress(address)) {
    return { ok: null, text: t('check.dns-local', facts) }
  }
  if (isOwn || address === wanted || isProven(seen, address)) {
    return { ok: true, text: t('check.dns-right', facts) }
  }
  if (wanted) return { ok: false, text: t('check.dns-wrong', { ...facts, value: wanted }) }
  if (!approach || isIPv6(address)) return { ok: false, text: t('check.dns-stray', facts) }
  if (!isPrivateAddress(address)) return { ok: null, text: t('check.dns-unknown', facts) }
  return { ok: false, text: t('check.dns-wrong', { ...facts, value: t('check.your-wan-ip') }) }
}

function portFindings(needs: Needs, seen: Observations): Finding[] {
  const { approach } = needs
  const ipv6 = ownIpv6(needs, seen).filter((address) => !isPrivateAddress(address))
  const usesIpv4 = ipv6.length === 0 || !!seen.records.A?.length
  return needs.ports.flatMap((need, index): Finding[] => {
    const answers = seen.answers[index]
    const { externalPort, count, port: localPort } = need
    const port = count > 1 ? `${externalPort}–${externalPort + count - 1}` : externalPort
    const to = `${approach?.target ?? ''}:${localPort}`
    const isForwarded =
      approach?.target && (approach.through !== 'direct' || localPort !== externalPort)
    const forward = isForwarded
      ? { forward: { gateway: approach.gateway, externalPort, count, to } }
      : {}
    const finding = (verdict: Verdict): Finding => ({ kind: 'port', ...verdict, ...forward })

    if (!answers && need.kind === 'plain') {
      return [finding({ ok: null, text: t('check.port-untestable', { port }) })]
    }
    if (!answers)
      return [finding({ ok: false, text: t('check.port-not-served', { port: localPort }) })]
    if (!approach) return [finding({ ok: true, text: t('check.port-served', { port }) })]
    return [
      ...(usesIpv4 ? [finding(judgeForward(approach, seen, answers, { port, to }))] : []),
      ...ipv6.flatMap((address) => judgeIpv6(approach, need, answers[address], { port, address })),
    ]
  })
}

function judgeForward(
  approach: Approach,
  seen: Observations,
  answers: Record<string, Answer>,
  where: { port: string | number; to: string },
): Verdict {
  const tried = Object.keys(answers).filter((one) => isIPv4(one) && !isPrivateAddress(one))
  const address = tried.find((one) => isProven(seen, one)) ?? approach.wanIp ?? tried[0]
  const gateway = approach.name
  const remedy = t(
    approach.through === 'tunnel' ? 'check.forward-tunnel' : 'check.forward-router',
    { ...where, gateway },
  )
  if (address === undefined) {
    return { ok: null, text: `${t('check.port-no-address', where)} ${remedy}` }
  }
  const facts = { ...where, address }
  const answer = answers[address]
  if (answer === 'us') {
    const text = t(approach.through === 'direct' ? 'check.port-direct' : 'check.port-right', facts)
    return { ok: true, text }
  }
  if (answer === 'someone') return { ok: null, text: t('check.port-unproven', facts) }
  const cause = t(answer === 'other' ? 'check.port-other' : 'check.port-closed', facts)
  // Another port that leads here shows that the router lets its own network back in.
  const isCertain = isProven(seen, address) || (approach.isTestable && address === approach.wanIp)
  if (isCertain) return { ok: false, text: `${cause} ${remedy}` }
  return { ok: null, text: `${cause} ${t('check.no-hairpin')} ${remedy}` }
}

/** The address is the machine's own, so a connection from here passes no router's firewall. */
function judgeIpv6(
  { through }: Approach,
  { addresses, externalPort, port }: Need,
  answer: Answer | undefined,
  facts: { port: string | number; address: string },
): Finding[] {
  if (!addresses.includes(facts.address)) return []
  if (answer !== 'us' || externalPort !== port) {
    return [{ kind: 'port', ok: false, text: t('check.port-closed', facts) }]
  }
  if (through === 'direct') return [{ kind: 'port', ok: true, text: t('check.port-direct', facts) }]
  return [{ kind: 'port', ok: null, text: t('check.port-ipv6', facts) }]
}
