import { z } from 'zod'
import { PackageId } from '../../../core/ids.ts'
import { method } from '../../api/method.ts'
import { ServerName } from '../../system/state.ts'
import { addGateway, removeGateway, updateGateway, type Candidate } from './changes.ts'
import { setDefaultOutbound, setOutbound } from './outbound.ts'

const GatewayId = z.string().max(64)
/** The settings of the file that were left out, such as `PostUp`. */
const Ignored = z.array(z.string())

async function read(text: string): Promise<Candidate> {
  return (await import('./candidate.ts')).candidateOf(text)
}

export const wireguardMethods = [
  method('net.tunnel.add', {
    description:
      'Import the text of a WireGuard file as a gateway. Without `type`, a tunnel’s file is `inbound-outbound` and any other `outbound-only`. `ignored` names the settings that were left out.',
    scope: 'admin',
    mcp: 'It takes a private key, and connects the server to someone else’s network.',
    input: z.object({
      name: ServerName,
      config: z.string(),
      type: z.enum(['inbound-outbound', 'outbound-only']).nullish(),
      setAsDefaultOutbound: z.boolean().default(false),
    }),
    output: z.object({ id: z.string(), ignored: Ignored }),
    async run({ network }, { name, config, type, setAsDefaultOutbound }) {
      const file = await read(config)
      const id = await network.update((draft) => {
        const added = addGateway(draft, name, { ...file, type: type ?? file.type })
        if (setAsDefaultOutbound) setDefaultOutbound(draft, added)
        return added
      })
      return { id, ignored: file.ignored }
    },
  }),

  method('net.tunnel.update', {
    description: 'Give an imported gateway another WireGuard file. What uses it goes on using it.',
    scope: 'admin',
    mcp: 'It takes a private key, and connects the server to someone else’s network.',
    input: z.object({ id: GatewayId, config: z.string() }),
    output: z.object({ ignored: Ignored }),
    async run({ network }, { id, config }) {
      const file = await read(config)
      await network.update((draft) => updateGateway(draft, id, file))
      return { ignored: file.ignored }
    },
  }),

  method('net.tunnel.remove', {
    description: 'Remove an imported gateway, unless a service or a domain uses it.',
    scope: 'admin',
    mcp: 'It discards a private key, and may cut off the owner’s way to the server.',
    input: z.object({ id: GatewayId }),
    run: ({ network }, { id }) => network.update((draft) => removeGateway(draft, id)),
  }),

  method('net.gateway.set-default-outbound', {
    description:
      'Choose the gateway of every service that has none of its own; null is the machine’s route. With `machine`, the machine’s own programs take it too; left out, that stays as it is.',
    scope: 'admin',
    mcp: 'It can send traffic that the owner keeps in a tunnel over the open internet.',
    input: z.object({ gateway: GatewayId.nullable(), machine: z.boolean().optional() }),
    run: ({ network }, { gateway, machine }) =>
      network.enforce((draft) => setDefaultOutbound(draft, gateway, machine)),
  }),

  method('package.set-outbound-gateway', {
    description: 'Choose the only gateway by which a service connects out; null is the default.',
    scope: 'admin',
    mcp: 'It can send traffic that the owner keeps in a tunnel over the open internet.',
    input: z.object({ package: PackageId, gateway: GatewayId.nullable() }),
    run: ({ network }, { package: id, gateway }) =>
      network.enforce((draft) => setOutbound(draft, id, gateway)),
  }),
] as const
