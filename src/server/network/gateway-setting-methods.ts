import { isIPv4 } from 'node:net'
import { z } from 'zod'
import { isPrivateAddress } from '../../core/ip/private.ts'
import { method } from '../api/method.ts'
import { ServerName } from '../system/state.ts'
import { t } from './address-messages.ts'
import { changeSettings, forgetGateway } from './gateway-settings.ts'
import type { Gateway } from './state.ts'

const GatewayId = z.string().max(64)

/** Neither "this network" nor multicast and above are any machine's address. */
const UNUSABLE = /^(?:0|22[4-9]|2[3-5]\d)\./

const WanIp = z
  .string()
  .trim()
  .refine((text) => isIPv4(text) && !isPrivateAddress(text) && !UNUSABLE.test(text), {
    error: () => t('address.not-a-wan-ip'),
  })

export const gatewaySettingMethods = [
  method('net.gateway.list', {
    description: 'List the machine’s network interfaces and the imported gateways, by id.',
    scope: 'read',
    mcp: true,
    output: z.record(z.string(), z.custom<Gateway>()),
    run: ({ store }) => store.state.public.serverInfo.network.gateways,
  }),

  method('net.gateway.set-name', {
    description: 'Name a gateway.',
    scope: 'admin',
    mcp: 'The owner chooses by these names where a service is opened.',
    input: z.object({ id: GatewayId, name: ServerName.nullable() }),
    async run({ network }, { id, name }) {
      await network.update((draft) => changeSettings(draft, id, { name }))
    },
  }),

  method('net.gateway.set-wan-ip', {
    description: 'Say at which IPv4 address the internet reaches a gateway’s router.',
    scope: 'admin',
    mcp: 'Services get the keys for that address.',
    input: z.object({ id: GatewayId, wanIp: WanIp.nullable() }),
    async run({ network }, { id, wanIp }) {
      await network.update((draft) => changeSettings(draft, id, { wanIp }))
    },
  }),

  method('net.gateway.forget', {
    description: 'Drop the settings and switches of a network interface that is gone.',
    scope: 'admin',
    mcp: 'Addresses that were off there are on if the interface returns.',
    input: z.object({ gateway: GatewayId }),
    async run({ network }, { gateway }) {
      await network.update((draft) => forgetGateway(draft, gateway))
    },
  }),
] as const
