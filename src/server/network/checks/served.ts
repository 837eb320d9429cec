import { X509Certificate } from 'node:crypto'
import { isIP } from 'node:net'
import pLimit from 'p-limit'
import { own } from '../../../core/own.ts'
import { SANDBOX_GATEWAY } from '../../../package/abi/network.ts'
import type { State } from '../../state/model.ts'
import { exposuresOf, type Exposure } from '../exposures.ts'
import { allHosts } from '../hosts.ts'
import type { Network } from '../network.ts'
import { t } from './messages.ts'
import { handshake } from './probes.ts'
import type { ServedCertificate } from './results.ts'

const AT_ONCE = 8

/** Asks the running edge, for each address with TLS of one package, of the server, or of all. */
export function servedCertificates(
  state: State,
  network: Pick<Network, 'ca' | 'problemsOf'>,
  owner: string | null | undefined,
): Promise<ServedCertificate[]> {
  const { publicKey } = new X509Certificate(network.ca.stored.intermediate.certificate)
  const { orders } = state.public.serverInfo.network

  async function describe(packageId: string | null, at: Exposure): Promise<ServedCertificate> {
    const { hostname, port } = at
    const leaf = await handshake(at, hostname)
    const problem = leaf
      ? (flawOf(leaf, hostname) ?? own(orders, hostname)?.error)
      : (network.problemsOf(packageId).find((one) => one.port === port)?.text ??
        t('check.no-handshake', { hostname, port }))
    return {
      ...{ packageId, hostname, port },
      issuer: leaf && issuerOf(leaf),
      local: leaf?.verify(publicKey) ?? false,
      notBefore: leaf?.validFromDate.toISOString() ?? null,
      notAfter: leaf?.validToDate.toISOString() ?? null,
      fingerprint: leaf?.fingerprint256 ?? null,
      ...(problem ? { problem } : {}),
    }
  }

  const limit = pLimit(AT_ONCE)
  const rows = allHosts(state)
    .filter(({ packageId }) => owner === undefined || packageId === owner)
    .flatMap(({ packageId, host }) =>
      Object.values(host.bindings).flatMap((binding) => {
        const terminated = exposuresOf(state, binding).filter(
          ({ port, gateway }) => port !== binding.net.assignedPort && gateway !== SANDBOX_GATEWAY,
        )
        const byName = Map.groupBy(terminated, ({ hostname, port }) => `${hostname} ${port}`)
        const firsts = [...byName.values()].flatMap((all) => all.slice(0, 1))
        return firsts.map((at) => limit(() => describe(packageId, at)))
      }),
    )
  return Promise.all(rows)
}

function flawOf(leaf: X509Certificate, hostname: string): string | null {
  const fits = isIP(hostname) ? leaf.checkIP(hostname) : leaf.checkHost(hostname)
  if (!fits) return t('check.wrong-name', { hostname })
  const now = new Date()
  return leaf.validFromDate <= now && now < leaf.validToDate ? null : t('check.not-valid-now')
}

/** Such as “Let's Encrypt E7”. */
function issuerOf(leaf: X509Certificate): string {
  const { O: organisation = '', CN: name = '' } = leaf.toLegacyObject().issuer
  const [maker, title] = [String(organisation), String(name)]
  return title.includes(maker) ? title : `${maker} ${title}`.trim()
}
