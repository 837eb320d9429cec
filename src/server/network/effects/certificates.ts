import { z } from 'zod'
import { effect } from '../../effects/effect.ts'
import { LIMITS } from '../limits.ts'
import { canonicalName, certificateHolder, checkCertificateNames, checkKeyNames } from '../names.ts'

const Request = z.object({
  hostnames: z.array(z.string().max(253).transform(canonicalName)).min(1).max(LIMITS.names),
  algorithm: z
    .enum(['ecdsa', 'ed25519'])
    .nullish()
    .transform((algorithm) => algorithm ?? 'ecdsa'),
})

export const certificateEffects = {
  getSslCertificate: effect({
    input: Request,
    async run({ store, network }, { hostnames, algorithm }, call) {
      checkCertificateNames(store.state, hostnames)
      const holder = certificateHolder(store.state, call.packageId, hostnames)
      // A restore can replace the CA.
      call.observe((state) => state.public.serverInfo.caFingerprint)
      const { chain, renewAt } = await network.ca.leaf(hostnames, algorithm, holder)
      call.expireAt(new Date(renewAt))
      return chain
    },
  }),

  getSslKey: effect({
    input: Request,
    async run({ store, network }, { hostnames, algorithm }, { packageId }) {
      checkKeyNames(store.state, packageId, hostnames)
      return (await network.ca.leaf(hostnames, algorithm, packageId)).key
    },
  }),
}
