import { z } from 'zod'
import { apiMethods } from '../server/api/methods.ts'
import { authMethods } from '../server/auth/methods.ts'
import { ServerLanguage, ServerName } from '../server/system/state.ts'
import { deviceMethods } from './devices/methods.ts'
import { Endpoint } from './endpoint.ts'
import { method, NO_TOOLS } from './features.ts'
import { forwardMethods } from './forwards/methods.ts'
import { subnetMethods } from './subnets/methods.ts'

/** The tunnel's method table. JSON-RPC, the typed client and the reference all derive from it. */
export const methods = [
  ...apiMethods,
  ...authMethods,
  ...subnetMethods,
  ...deviceMethods,
  ...forwardMethods,

  method('state', {
    description: 'Tell that the tunnel runs. Unlike a server, it does not answer before.',
    scope: 'public',
    mcp: NO_TOOLS,
    output: z.literal('running'),
    run: () => 'running' as const,
  }),

  method('tunnel.set-endpoint', {
    description:
      'Choose the public name or address in the devices’ configs, or with null the machine’s own address.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({ endpoint: Endpoint.nullable() }),
    run: ({ router }, { endpoint }) =>
      router.change((state) => void (state.public.wg.chosenEndpoint = endpoint)),
  }),

  method('tunnel.set-name', {
    description: 'Change what the tunnel is called.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({ name: ServerName }),
    run: ({ store }, { name }) =>
      store.update((state) => void (state.public.serverInfo.name = name)),
  }),

  method('tunnel.set-language', {
    description: 'Choose the language of the tunnel’s messages, or with null that of its `LANG`.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({ language: ServerLanguage.nullable() }),
    // Through the router, which words the problems anew.
    run: ({ router }, { language }) =>
      router.change((state) => void (state.public.serverInfo.language = language)),
  }),

  method('tunnel.shutdown', {
    description: 'Answer, then end all traffic and the daemon. The settings are kept.',
    scope: 'admin',
    mcp: NO_TOOLS,
    run: ({ shutdown }) => shutdown(),
  }),
] as const
