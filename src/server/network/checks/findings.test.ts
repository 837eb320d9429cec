import { expect, test } from 'vitest'
import { modelState, published } from '../../../../test/network/support/model.ts'
import { http, raw } from '../../../../test/network/support/packages.ts'
import { setProvider } from '../acme/providers.ts'
import { refreshAddresses } from '../addresses.ts'
import { addPublicDomain } from '../domains.ts'
import { judge } from './findings.ts'
import { needsOf } from './needs.ts'
import type { Answer } from './probes.ts'

const FQDN = 'site.example.com'
const WAN = '203.0.113.2'
const GLOBAL = '2001:db8::10'
const PROVIDER = 'https://ca.example/dir'

type Setting =
  'router' | 'router with a WAN IP' | 'tunnel' | 'tunnel that is down' | 'public machine'

/** Of a domain with ACME, a web page and a plain port. */
function needsBehind(setting: Setting) {
  const state = modelState()
  const { gateways, wireguard } = state.public.serverInfo.network
  const { ipInfo } = gateways.eth0!
  if (setting !== 'router') ipInfo.wanIp = WAN
  if (setting === 'public machine') ipInfo.subnets = [`${WAN}/24`]
  const gateway = setting.startsWith('tunnel') ? 'wg:0' : 'eth0'
  if (gateway === 'wg:0') {
    gateways[gateway] = { ...gateways.eth0!, ipInfo: { ...ipInfo, subnets: ['10.59.0.2/24'] } }
    wireguard[gateway] = { status: setting === 'tunnel' ? 'up' : 'down' } as any
  }
  published(state, 'web', http(80))
  published(state, 'web', raw(2222))
  setProvider(state, PROVIDER, { contact: [], caCertificate: null })
  addPublicDomain(state, { packageId: 'web', hostId: 'main', fqdn: FQDN, gateway, acme: PROVIDER })
  refreshAddresses(state)
  return needsOf(state, FQDN)
}

function check(
  setting: Setting,
  A: string[] | null,
  answers: (Answer | null)[],
  AAAA: string[] = [],
) {
  const byAddress = answers.map((answer) => answer && { [WAN]: answer, [GLOBAL]: 'us' as const })
  return judge(needsBehind(setting), { records: { A, AAAA }, answers: byAddress })
}

const ALL: Answer[] = ['us', 'us', 'us']
const NONE: Answer[] = ['nobody', 'nobody', 'nobody']

test.each<[Setting, string[] | null, (Answer | null)[], (boolean | null)[]]>([
  ['router', [WAN], ALL, [true, true, true, true]],
  ['router', [WAN], NONE, [null, null, null, null]],
  ['router', [WAN], ['other', 'us', 'nobody'], [true, false, true, false]],
  ['router', [WAN], ['us', 'us', 'someone'], [true, true, true, null]],
  ['router', [WAN], ['us', null, null], [true, true, false, null]],
  ['router', ['192.168.1.99'], NONE, [false, null, null, null]],
  ['router', ['192.168.1.10'], NONE, [null, null, null, null]],
  ['router', null, NONE, [null, null, null, null]],
  ['router with a WAN IP', [WAN], ['other', 'nobody', 'nobody'], [true, null, null, null]],
  ['router with a WAN IP', [], ALL, [false, true, true, true]],
  ['router with a WAN IP', [WAN, '198.51.100.1'], ALL, [true, false, true, true, true]],
  ['tunnel', [WAN], NONE, [true, false, false, false]],
  ['tunnel that is down', [WAN], ALL, [true, true, true, true, false]],
  ['public machine', [WAN], ALL, [true, true, true, true]],
])('behind a %s, with the records %j and the answers %j', (setting, A, answers, verdicts) => {
  expect(check(setting, A, answers).findings.map(({ ok }) => ok)).toEqual(verdicts)
})

test('the forwards of a domain on a tunnel are the tunnel’s', () => {
  const { ok, findings } = check('tunnel', [WAN], NONE)
  expect(ok).toBe(false)
  expect(findings.slice(1).map(({ forward }) => forward)).toEqual(
    [80, 443, 2222].map((port) => ({
      gateway: 'wg:0',
      externalPort: port,
      count: 1,
      to: `10.59.0.2:${port}`,
    })),
  )
  expect(findings[2]?.text).toContain('The tunnel of wg:0 must forward port 443 to 10.59.0.2:443.')
})

test('a public machine needs no forward', () => {
  expect(check('public machine', [WAN], ALL).findings.filter(({ forward }) => forward)).toEqual([])
})

test('an AAAA record must be the machine’s, and a router may still block it', () => {
  expect(check('router', [WAN], ALL, [GLOBAL]).ok).toBeNull()
  expect(check('router', [WAN], ALL, ['2001:db8::99']).findings[1]).toMatchObject({
    ok: false,
    record: { type: 'AAAA', name: FQDN, value: GLOBAL },
  })
})

test('a name that is no domain of the server is refused', () => {
  expect(() => needsOf(modelState(), FQDN)).toThrow('Add it first')
})
