import { z } from 'zod'
import { method } from '../../api/method.ts'
import { Domain } from '../../../core/domain.ts'
import { CaCertificate, Contact, ProviderUrl, removeProvider, setProvider } from './providers.ts'
import { wantedIn } from './wanted.ts'

const ProviderRow = z.object({
  provider: z.string(),
  contact: z.array(z.string()),
  domains: z.array(z.string()),
})

export const acmeMethods = [
  method('net.acme.list', {
    description: 'List the ACME providers, and the domains that use each.',
    scope: 'read',
    mcp: true,
    output: z.array(ProviderRow),
    run({ store: { state } }) {
      const wanted = [...wantedIn(state).values()]
      return Object.entries(state.public.serverInfo.network.acme).map(([provider, { contact }]) => {
        const domains = wanted.filter(({ url }) => url === provider).map(({ fqdn }) => fqdn)
        return { provider, contact, domains }
      })
    },
  }),

  method('net.acme.init', {
    description:
      'Add or change an ACME provider, which accepts its terms, and return its directory’s URL.',
    scope: 'admin',
    mcp: 'It accepts a third party’s terms in the owner’s name.',
    input: z.object({
      /** A directory's URL, `letsencrypt` or `letsencrypt-staging`. */
      provider: ProviderUrl,
      contact: z.array(Contact).max(8).default([]),
      caCertificate: CaCertificate.nullish(),
    }),
    output: z.string(),
    async run({ network }, { provider, contact, caCertificate = null }) {
      await network.update((draft) => setProvider(draft, provider, { contact, caCertificate }))
      return provider
    },
  }),

  method('net.acme.remove', {
    description: 'Remove an ACME provider. Its domains get certificates from the local CA.',
    scope: 'admin',
    mcp: 'Browsers that do not trust this server then refuse its domains.',
    input: z.object({ provider: ProviderUrl }),
    async run({ network }, { provider }) {
      await network.update((draft) => removeProvider(draft, provider))
    },
  }),

  method('net.acme.order', {
    description: 'Order a domain’s certificate now, and wait until it is served.',
    scope: 'admin',
    mcp: 'It uses up the provider’s rate limits.',
    input: z.object({ fqdn: Domain }),
    run: ({ network }, { fqdn }) => network.acme.order(fqdn),
  }),
] as const
