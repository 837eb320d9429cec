import { expect, test } from 'vitest'
import { imported, INSTANCE } from '../../../../test/network/support/gateways.ts'
import { PROVIDER, ROUTES, TUNNEL } from '../../../../test/network/support/gateways.ts'
import { modelState } from '../../../../test/network/support/model.ts'
import { renderEach } from '../firewall/syntax.ts'
import { gatewayChains } from './chains.ts'
import { setDefaultOutbound, setOutbound } from './outbound.ts'
import { gatewayPlan } from './plan.ts'
import { routingCommands, routingTables } from './tables.ts'

/** The machine and `web` take a provider, `open` opts out, and the gateway of `lost` is gone. */
function busyPlan() {
  const state = modelState({ web: {}, open: {}, lost: {} })
  state.private.network.defaultGateway = 'eth0'
  setDefaultOutbound(state, imported(state, 'VPN', PROVIDER), true)
  imported(state, 'Tunnel', [...TUNNEL, 'Address = fd59::2/64', 'MTU = 1300'])
  setOutbound(state, 'open', 'eth0')
  state.public.packageData.lost!.outboundGateway = 'wg:9'
  return gatewayPlan(state, INSTANCE, ROUTES)
}

const emptyPlan = () => gatewayPlan(modelState(), INSTANCE, ROUTES)

test('a server without gateways has no chains and no routes for them', () => {
  expect(gatewayChains(emptyPlan())).toEqual({})
  expect(routingTables(emptyPlan(), 4)).toEqual({ rules: [], routes: [] })
})

test('renders the chains', async () => {
  await expect(renderEach(gatewayChains(busyPlan()))).toMatchFileSnapshot('fixtures/busy.nft')
})

test('renders the routing, and its removal', async () => {
  const text = ([4, 6] as const).flatMap((family) => {
    const [busy, empty] = [routingTables(busyPlan(), family), routingTables(emptyPlan(), family)]
    const steps = [routingCommands(empty, busy), routingCommands(busy, empty)]
    return [
      `# IPv${family}`,
      ...steps.flatMap((step) => [...step.rulesAndFences, ...step.paths]),
      '',
    ]
  })
  await expect(text.join('\n')).toMatchFileSnapshot('fixtures/busy.routes')
})

test('leaves alone what is in place', () => {
  const tables = routingTables(busyPlan(), 4)
  expect(routingCommands(tables, tables)).toEqual({ rulesAndFences: [], paths: [] })
})

test('removes a table that a crash has left without its rules', () => {
  const routes = [{ type: 'unreachable', dst: 'default', table: 7 }]
  const { rulesAndFences } = routingCommands({ rules: [], routes }, routingTables(emptyPlan(), 4))
  expect(rulesAndFences).toEqual(['route flush table 7'])
})
