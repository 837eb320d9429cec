import { z } from 'zod'
import { Flag } from '../../server/api/flag.ts'
import { method, NO_TOOLS } from '../features.ts'
import { Ip, Name, Network } from '../schemas.ts'
import { configFile } from './config.ts'
import { addDevice, removeDevice, renameDevice, setKind } from './devices.ts'
import { listDevices } from './listing.ts'

const Kind = z.enum(['client', 'server'])

/** The address is enough to tell a device. StartTunnel's clients name its subnet too. */
const Which = z.object({ subnet: Network.nullish(), ip: Ip })

const Row = z.object({
  subnet: z.string(),
  ip: z.string(),
  name: z.string(),
  kind: Kind,
  allTraffic: z.boolean(),
  lastHandshake: z.string().nullable(),
  remote: z.string().nullable(),
  received: z.number(),
  sent: z.number(),
})

export const deviceMethods = [
  method('device.list', {
    description:
      'List the devices, each with its last handshake, where that came from, and the bytes received from it and sent to it since the tunnel came up.',
    scope: 'read',
    mcp: NO_TOOLS,
    input: z.object({ subnet: Network.nullish() }),
    output: z.array(Row),
    run: async ({ store, router }, { subnet }) =>
      listDevices(store.state, await router.peers(), subnet),
  }),

  method('device.add', {
    description:
      'Add a device, by default a client at the first free address. `subnet` is needed where there are several. `allTraffic` lets a client reach the internet.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({
      subnet: Network.nullish(),
      name: Name,
      ip: Ip.nullish(),
      kind: Kind.default('client'),
      allTraffic: Flag,
    }),
    output: z.object({ subnet: z.string(), ip: z.string() }),
    run: ({ router }, request) => router.change((state) => addDevice(state, request)),
  }),

  method('device.show-config', {
    description: 'Return a device’s WireGuard file, which holds its private key.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: Which,
    output: z.string(),
    run: ({ store }, which) => configFile(store.state, which),
  }),

  method('device.rename', {
    description: 'Change what a device is called.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: Which.extend({ name: Name }),
    run: ({ router }, { name, ...which }) =>
      router.change((state) => renameDevice(state, which, name)),
  }),

  method('device.set-kind', {
    description: 'Change what a device may do. It then needs its config again.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: Which.extend({ kind: Kind, allTraffic: Flag }),
    run: ({ router }, request) => router.change((state) => setKind(state, request)),
  }),

  method('device.remove', {
    description: 'Remove a device with its port forwards, and end its connections.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: Which,
    run: ({ router }, which) => router.change((state) => removeDevice(state, which)),
  }),
] as const
