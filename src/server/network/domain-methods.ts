import { z } from 'zod'
import { Domain } from '../../core/domain.ts'
import { own } from '../../core/own.ts'
import { Port } from '../../package/abi/network.ts'
import { ProviderUrl } from './acme/providers.ts'
import { addPrivateDomain, addPublicDomain, removeDomain } from './domains.ts'
import { hostMethods } from './host-method.ts'
import { domainsOf, hostAt } from './hosts.ts'

const GETS_KEYS =
  'A service gets the keys for its domains, which devices that trust this server accept.'
const BREAKS_ADDRESSES = 'It breaks the addresses that people and devices have saved.'

const DomainRow = z.object({
  address: z.string(),
  public: z.object({ gateway: z.string(), acme: z.string().nullable() }).nullable(),
  /** Its gateways. */
  private: z.array(z.string()).nullable(),
})

export const domainMethods = [
  ...hostMethods('address.list', {
    description: (host) => `List the domains of ${host}.`,
    scope: 'read',
    mcp: true,
    input: z.object({}),
    output: z.array(DomainRow),
    run({ store }, ref) {
      const host = hostAt(store.state, ref)
      return domainsOf(host).map((address) => ({
        address,
        public: own(host.publicDomains, address) ?? null,
        private: own(host.privateDomains, address) ?? null,
      }))
    },
  }),

  ...hostMethods('address.domain.public.add', {
    description: (host) => `Give ${host} a public domain, or change its gateway or ACME provider.`,
    scope: 'admin',
    mcp: GETS_KEYS,
    input: z.object({
      fqdn: Domain,
      gateway: z.string().optional(),
      acme: ProviderUrl.nullish(),
      internalPort: Port.optional(),
    }),
    output: z.null(),
    async run({ network }, request) {
      await network.update((draft) => addPublicDomain(draft, request))
      return null
    },
  }),

  ...hostMethods('address.domain.public.remove', {
    description: (host) => `Take a public domain from ${host}.`,
    scope: 'admin',
    mcp: BREAKS_ADDRESSES,
    input: z.object({ fqdn: Domain }),
    output: z.null(),
    async run({ network }, ref) {
      await network.update((draft) => removeDomain(draft, ref, 'publicDomains'))
      return null
    },
  }),

  ...hostMethods('address.domain.private.add', {
    description: (host) => `Give ${host} a private domain on a gateway.`,
    scope: 'admin',
    mcp: GETS_KEYS,
    input: z.object({ fqdn: Domain, gateway: z.string().optional() }),
    output: z.null(),
    async run({ network }, request) {
      await network.update((draft) => addPrivateDomain(draft, request))
      return null
    },
  }),

  ...hostMethods('address.domain.private.remove', {
    description: (host) => `Take a private domain from ${host}.`,
    scope: 'admin',
    mcp: BREAKS_ADDRESSES,
    input: z.object({ fqdn: Domain }),
    output: z.null(),
    async run({ network }, ref) {
      await network.update((draft) => removeDomain(draft, ref, 'privateDomains'))
      return null
    },
  }),
] as const
