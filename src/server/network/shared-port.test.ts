import { expect, test } from 'vitest'
import { bound, modelState, NO_REQUEST, published } from '../../../test/network/support/model.ts'
import { http } from '../../../test/network/support/packages.ts'
import { activeAddresses, refreshAddresses } from './addresses.ts'
import { bindAdmin } from './admin.ts'
import { disableBindings } from './bindings.ts'
import { addPublicDomain } from './domains.ts'
import { switchAddress } from './switch-address.ts'

const REF = { packageId: 'web', hostId: 'main', fqdn: 'www.example.com', gateway: 'eth0' }

function withPages(...internalPorts: number[]) {
  const state = modelState()
  for (const port of internalPorts) published(state, 'web', http(port))
  addPublicDomain(state, REF)
  /** Where the domain answers, for each binding. */
  const ports = () => {
    refreshAddresses(state)
    return Object.values(state.public.packageData.web!.hosts.main!.bindings).map((binding) =>
      activeAddresses(binding)
        .filter(({ hostname }) => hostname === REF.fqdn)
        .map(({ port }) => (port === binding.net.assignedSslPort ? 'own' : port)),
    )
  }
  ports()
  return { state, ports }
}

test('one binding has the domain on port 443, and keeps it through a restart and a newcomer', () => {
  const { state, ports } = withPages(3000, 4000)
  expect(ports()).toEqual([[443], ['own']])
  disableBindings(state, 'web')
  bound(state, 'web', http(4000))
  expect(ports()).toEqual([[], ['own']])
  bound(state, 'web', http(3000))
  published(state, 'web', http(80))
  expect(ports()).toEqual([['own'], [443], ['own']])
})

test('the owner can give it to another binding alone', () => {
  const { state, ports } = withPages(3000, 4000)
  addPublicDomain(state, { ...REF, internalPort: 4000 })
  expect(ports()).toEqual([[], [443]])
  addPublicDomain(state, { ...REF, internalPort: 3000 })
  expect(ports()).toEqual([[443], []])
})

test('switched off, it passes to nobody, and opens on no other port', () => {
  const { state, ports } = withPages(3000, 4000)
  const address = { hostname: REF.fqdn, port: 443 }
  switchAddress(state, { ...REF, internalPort: 3000, table: 'bindings', address, enabled: false })
  expect(ports()).toEqual([[], ['own']])
  bindAdmin(state, { ...NO_REQUEST, httpsPort: 8443 })
  expect(ports()).toEqual([[], ['own']])
  bound(state, 'web', http(3000, { preferredExternalPort: 7443 }))
  expect(ports()).toEqual([[], [8443]])
})
