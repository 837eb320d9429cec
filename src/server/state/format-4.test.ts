import { expect, test } from 'vitest'
import { modelState, published } from '../../../test/network/support/model.ts'
import { exportedRange, http, range, raw } from '../../../test/network/support/packages.ts'
import { refreshAddresses } from '../network/addresses.ts'
import { exportRangeInterface } from '../network/interfaces.ts'
import { bindRange } from '../network/ranges.ts'
import { interfaceUrls } from '../network/urls.ts'
import { toFormat4 } from './format-4.ts'
import type { State } from './model.ts'

/** As format 3 stored it: it listed only what it served, and called none of that public. */
function released(listen: string | null): any {
  const state = modelState({ web: {} })
  const { gateways, host: admin } = state.public.serverInfo.network
  gateways.eth0!.ipInfo.subnets = ['203.0.113.5/24', '10.9.0.5/24', '2001:db8::10/64']
  state.private.network.listen = listen
  published(state, 'web', http(80)).net = { assignedSslPort: 61443, assignedPort: 61080 }
  published(state, 'web', raw(7000))
  bindRange(state, 'web', range(9000, 9000, 10), new Map())
  exportRangeInterface(state, 'web', exportedRange(9000))
  refreshAddresses(state)
  const { addresses } = admin.bindings[80]!
  addresses.available = addresses.available
    .filter(({ hostname }) => hostname === listen || !hostname.startsWith('2001:'))
    .map((address) => ({ ...address, public: false }))

  const entry = state.public.packageData.web!
  entry.hosts.main!.publicDomains['www.example.com'] = { gateway: 'eth0', acme: null }
  const [previous, kept] = [structuredClone(entry), structuredClone(entry)]
  const web = { intent: { previous }, rollback: { entry: kept } }
  return Object.assign(state, { private: { ...state.private, services: { packages: { web } } } })
}

function urlsOf(state: State): string[] {
  refreshAddresses(state)
  const hosts = {
    admin: state.public.serverInfo.network.host,
    ...state.public.packageData.web!.hosts,
  }
  const urls = interfaceUrls(hosts).map(({ url }) => url)
  return urls.filter((url) => /203\.|2001:|example/.test(url))
}

test('what answered on a public IPv4 address or a domain still does, also after a rollback', () => {
  const state = released(null)
  toFormat4(state)
  const { intent, rollback } = state.private.services.packages.web
  for (const entry of [state.public.packageData.web, intent.previous, rollback.entry]) {
    state.public.packageData.web = entry
    expect(urlsOf(state)).toEqual([
      'https://203.0.113.5',
      'http://203.0.113.5',
      'https://203.0.113.5:61443/',
      'https://www.example.com:61443/',
      'https://www.example.com/',
      'http://203.0.113.5:7000/',
      'http://www.example.com:7000/',
      'turn://203.0.113.5:9000',
      'turn://www.example.com:9000',
    ])
  }
})

test('a global IPv6 address that --listen named stays on', () => {
  const state = released('2001:db8::10')
  toFormat4(state)
  expect(urlsOf(state)).toContain('https://[2001:db8::10]:61443/')
})

test('a public address that --listen left out stays off, also without that option', () => {
  const state = released('10.9.0.5')
  toFormat4(state)
  state.private.network.listen = null
  expect(urlsOf(state).filter((url) => !url.includes('example'))).toEqual([])
})
