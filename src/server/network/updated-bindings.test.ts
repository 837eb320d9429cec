import { expect, test } from 'vitest'
import { bound, modelState, published } from '../../../test/network/support/model.ts'
import { exportedRange, http, range, raw } from '../../../test/network/support/packages.ts'
import { activeAddresses, refreshAddresses } from './addresses.ts'
import { addPublicDomain } from './domains.ts'
import { exportRangeInterface } from './interfaces.ts'
import { bindRange } from './ranges.ts'
import { switchAddress } from './switch-address.ts'

const REF = { packageId: 'web', hostId: 'main', fqdn: 'www.example.com', gateway: 'eth0' }
const LAN = '192.168.1.10'

function withDomain(internalPort?: number) {
  const state = modelState()
  const { net } = published(state, 'web', http(80))
  published(state, 'web', raw(22, 7022))
  addPublicDomain(state, { ...REF, internalPort })
  refreshAddresses(state)
  const host = state.public.packageData.web!.hosts.main!
  return {
    ...{ state, net },
    switchOff(hostname: string, port: number | null) {
      const address = { hostname, port }
      switchAddress(state, { ...REF, internalPort: 80, table: 'bindings', address, enabled: false })
    },
    portsOf(name: string) {
      refreshAddresses(state)
      return Object.values({ ...host.bindings, ...host.bindingRanges })
        .flatMap(activeAddresses)
        .flatMap(({ hostname, port }) => (hostname === name ? port : []))
    },
    addPorts() {
      published(state, 'web', raw(7000))
      bindRange(state, 'web', range(9000, 9000, 10), new Map())
      exportRangeInterface(state, 'web', exportedRange(9000))
    },
  }
}

test('a public domain of the whole host is on for the ports that an update adds', () => {
  const { addPorts, portsOf } = withDomain()
  addPorts()
  expect(portsOf(REF.fqdn)).toEqual([7022, 443, 7000, 9000])
})

test('one that was given to one binding, or switched off for one, is off for them', () => {
  const narrowed = withDomain(80)
  narrowed.addPorts()
  expect(narrowed.portsOf(REF.fqdn)).toEqual([443])

  const switched = withDomain()
  switched.switchOff(REF.fqdn, 443)
  switched.addPorts()
  expect(switched.portsOf(REF.fqdn)).toEqual([7022])
})

test('a plain port that an update lets out of the machine is off where the TLS port is', () => {
  const { state, net, switchOff, portsOf } = withDomain()
  switchOff(REF.fqdn, 443)
  switchOff(LAN, net.assignedSslPort)
  bound(state, 'web', { ...http(80), secure: { ssl: false } })
  expect([portsOf(REF.fqdn), portsOf(LAN)]).toEqual([[7022], [7022]])
})
