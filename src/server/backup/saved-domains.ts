import { z } from 'zod'
import { isDomain } from '../../core/domain-name.ts'

/* Parts of both stored formats, so only ever add. These names end up in config files. */

const Domain = z.string().refine(isDomain)

export const SavedGatewayId = z.string().regex(/^[\w.:@+-]{1,32}$/)

export const SavedDomains = z.object({
  publicDomains: z.record(
    Domain,
    z.object({ gateway: SavedGatewayId, acme: z.string().nullable() }),
  ),
  privateDomains: z.record(Domain, z.array(SavedGatewayId)),
})
