import { expect, test } from 'vitest'
import { modelState, published } from '../../../test/network/support/model.ts'
import { http } from '../../../test/network/support/packages.ts'
import { addPrivateDomain, removeDomain } from './domains.ts'
import { changeSettings, forgetGateway, withSettings } from './gateway-settings.ts'

test('a gateway’s WAN address is the owner’s, or else its own public one', () => {
  const state = modelState()
  const { gateways } = state.public.serverInfo.network
  const wanIp = () => withSettings(state, gateways).eth0?.ipInfo.wanIp
  expect(wanIp()).toBeNull()
  gateways.eth0!.ipInfo.subnets.push('203.0.113.5/24')
  expect(wanIp()).toBe('203.0.113.5')
  changeSettings(state, 'eth0', { wanIp: '198.51.100.1' })
  changeSettings(state, 'eth0', { name: 'Home' })
  expect(wanIp()).toBe('198.51.100.1')
})

test.each(['lo', 'lxcbr0', 'eth9', 'constructor'])('%s has no settings', (id) => {
  expect(() => changeSettings(modelState(), id, { name: 'A' })).toThrow('These have them: eth0')
})

test('a gateway is forgotten only once it is gone and no domain leads to it', () => {
  const state = modelState()
  const { network } = state.public.serverInfo
  const ref = { packageId: 'web', hostId: 'main', fqdn: 'web.home.arpa', gateway: 'eth0' }
  published(state, 'web', http(80))
  addPrivateDomain(state, ref)
  changeSettings(state, 'eth0', { name: 'Home' })
  expect(() => forgetGateway(state, 'eth0')).toThrow('still there')
  delete network.gateways.eth0
  expect(() => forgetGateway(state, 'eth0')).toThrow('web.home.arpa')
  removeDomain(state, ref, 'privateDomains')
  forgetGateway(state, 'eth0')
  expect(network.gatewaySettings).toEqual({})
})
