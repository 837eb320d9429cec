import { hostsIn, updateNetwork } from './available.ts'
import { inHours } from './sample-network.ts'
import { pause, type Handlers, type World } from './world.ts'

export async function order(world: World, fqdn: string): Promise<void> {
  for (const status of ['ordering', 'issued'] as const) {
    updateNetwork(
      world,
      ({ orders }) => (orders[fqdn] = { status, at: inHours(0), error: null, next: null }),
    )
    if (status === 'ordering') await pause(1500)
  }
}

export const certificateHandlers: Handlers = {
  'net.acme.init': (world, { provider, contact = [], caCertificate = null }) => {
    updateNetwork(world, ({ acme }) => (acme[provider] = { contact, caCertificate }))
    return provider
  },
  'net.acme.remove': (world, { provider }) =>
    updateNetwork(world, ({ acme }, draft) => {
      delete acme[provider]
      for (const domain of hostsIn(draft).flatMap((host) => Object.values(host.publicDomains))) {
        if (domain.acme === provider) domain.acme = null
      }
    }),
  'net.acme.order': (world, { fqdn }) => order(world, fqdn),

  'net.certificates': ({ state }, { package: packageId = null }) =>
    hostsIn(state).flatMap(({ publicDomains, privateDomains }) =>
      Object.keys({ ...publicDomains, ...privateDomains }).map((hostname) => {
        const isIssued = state.serverInfo.network.orders[hostname]?.status === 'issued'
        const local = !isIssued || !publicDomains[hostname]?.acme
        return {
          ...{ packageId, hostname, port: 443, local, fingerprint: null },
          issuer: local ? 'Croft' : 'Let’s Encrypt',
          ...{ notBefore: inHours(-200), notAfter: inHours(1960) },
        }
      }),
    ),

  'net.domain.check': async ({ state }, { fqdn }) => {
    await pause(600)
    if (state.serverInfo.network.orders[fqdn]?.status !== 'failed') {
      return { ok: true, findings: [{ kind: 'dns', ok: true, text: `${fqdn} leads here.` }] }
    }
    return {
      ok: false,
      findings: [
        {
          ...{ kind: 'dns', ok: false, text: `${fqdn} has no DNS record. Add this one:` },
          record: { type: 'A', name: fqdn, value: '198.51.100.7' },
        },
        { kind: 'port', ok: true, text: 'Port 80 reaches this server.' },
        {
          ...{ kind: 'port', ok: null, text: 'Make sure that your router forwards port 443.' },
          forward: { gateway: 'eth0', externalPort: 443, count: 1, to: '192.168.1.20:443' },
        },
      ],
    }
  },
}
