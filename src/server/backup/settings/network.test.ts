import { expect, test } from 'vitest'
import { modelState, NO_REQUEST } from '../../../../test/network/support/model.ts'
import { activeAddresses, refreshAddresses } from '../../network/addresses.ts'
import { bindAdmin } from '../../network/admin.ts'
import { addPublicDomain } from '../../network/domains.ts'
import { switchAddress } from '../../network/switch-address.ts'
import { mergeNetwork, networkOf } from './network.ts'

const ADMIN = { packageId: null, hostId: 'admin', gateway: 'eth0' }

test('a domain of the server that was switched off comes back off, whatever its port', () => {
  const from = modelState()
  for (const fqdn of ['on.example.com', 'off.example.com'])
    addPublicDomain(from, { ...ADMIN, fqdn })
  refreshAddresses(from)
  const address = { hostname: 'off.example.com', port: 443 }
  switchAddress(from, { ...ADMIN, internalPort: 80, table: 'bindings', address, enabled: false })

  const state = modelState()
  bindAdmin(state, { ...NO_REQUEST, httpsPort: 8443 })
  mergeNetwork(state, networkOf(from))
  refreshAddresses(state)
  const { bindings, publicDomains } = state.public.serverInfo.network.host
  expect(Object.keys(publicDomains)).toEqual(['on.example.com', 'off.example.com'])
  const open = activeAddresses(bindings[80]!).filter((one) => one.public)
  expect(open).toMatchObject([{ hostname: 'on.example.com', port: 8443 }])
})
