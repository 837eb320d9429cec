import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { CONFIG_FILE, renderConfig, type Site } from './config.ts'
import type { ServiceTarget } from './plan.ts'
import { backendsOf } from './routes.ts'

const SETTINGS = {
  workerId: 65529,
  threads: { count: 2, processors: [0, 1] },
  apiSocket: 'api.sock',
  rootPem: 'root',
}

function site(port: number, target: Partial<ServiceTarget> = {}): Site {
  return {
    id: `notes/main/${port}`,
    addresses: ['10.0.3.1'],
    port,
    tls: { names: ['10.0.3.1'] },
    certificates: ['chain and key'],
    target: {
      kind: 'service',
      address: '10.0.3.2',
      port: 80,
      tls: null,
      alpn: { specified: ['http/1.1'] },
      forwardedHeaders: true,
      gate: null,
      ...target,
    },
  }
}

const plain = { tls: null, certificates: [] }
const api = { target: { kind: 'api' }, addresses: ['0.0.0.0', '::'] } as Partial<Site>
const bytes = { forwardedHeaders: false, alpn: null }
const domain = (name: string, target: Partial<ServiceTarget> = {}): Site => ({
  ...site(443, target),
  ...{ id: name, tls: { names: [name] }, nameless: [], domain: true, public: true },
})
const redirect = (hostname: string, thumbprint: string): Site => ({
  ...domain(hostname),
  ...{ ...plain, id: 'redirect', port: 80, domain: false, marker: 'marker' },
  hosts: { served: [hostname], refused: [] },
  target: { kind: 'redirect', hostname, port: 443, thumbprint },
})
const render = (...sites: Site[]) => renderConfig(sites, SETTINGS).files.get(CONFIG_FILE)!
const withoutDigests = (config: string) => config.replace(/\b[0-9a-f]{24,}\b/gi, '_')

test.each<[string, Site[]]>([
  [
    'api',
    [
      { ...site(80), ...api, ...plain },
      { ...site(443), ...api },
    ],
  ],
  [
    'http',
    [
      { ...site(8000), addresses: ['192.168.1.2', 'fe80::1%eth0'] },
      site(8001, { alpn: 'reflect' }),
      site(8002, { alpn: null, tls: { validation: null } }),
      site(8003, { alpn: null, tls: { validation: 'disable' } }),
    ],
  ],
  [
    'tcp',
    [
      { ...site(8000, bytes), ...plain },
      site(8001, bytes),
      site(8002, {
        ...bytes,
        alpn: { specified: ['mqtt'] },
        tls: { validation: { certificate: 'own' } },
      }),
    ],
  ],
  [
    'gates',
    [
      site(8000, {
        gate: { type: 'basic', realm: 'Notes', credentials: [{ username: 'a', password: 'b' }] },
      }),
      site(8001, { ...bytes, gate: { type: 'bearer', realm: null, tokens: ['one', 'two'] } }),
    ],
  ],
  [
    'shared',
    [
      { ...site(443), target: { kind: 'api' }, tls: { names: ['10.0.3.1', 'box.local'] } },
      domain('notes.example.com'),
      { ...domain('mail.example.com', { ...bytes, alpn: { specified: ['imap'] } }), public: false },
      {
        ...{ ...site(80), ...plain, target: { kind: 'api' } },
        hosts: { served: [], refused: ['off.local'] },
      },
      redirect('notes.example.com', '-thumbprint'),
    ],
  ],
])('renders %s', async (name, sites) => {
  await expect(render(...sites)).toMatchFileSnapshot(`fixtures/${name}.cfg`)
})

const anyText = fc.string({
  unit: fc.oneof(fc.constantFrom(...'\n\r\0 \t"\'\\#$%{}[],'), fc.string({ unit: 'binary' })),
})

test('no id, realm, credential or certificate changes the config but for its digests', async () => {
  const withText = (text: string) =>
    render(
      {
        ...site(8000, {
          tls: { validation: { certificate: text } },
          gate: { type: 'basic', realm: text, credentials: [{ username: text, password: text }] },
        }),
        id: text,
      },
      site(8001, { gate: { type: 'bearer', realm: text, tokens: [text] } }),
    )
  const harmless = withoutDigests(withText('a'))
  const property = fc.property(anyText, (text) => {
    expect(withoutDigests(withText(text))).toBe(harmless)
  })
  await fc.assert(property, { seed: 1 })
})

test('a realm cannot add a header to the challenge', async () => {
  const property = fc.property(anyText, (realm) => {
    const gate = { type: 'bearer' as const, realm, tokens: [] }
    const { files } = renderConfig([site(8000, { gate })], SETTINGS)
    const [, challenge] = [...files].find(([name]) => name.endsWith('.http'))!
    const lines = challenge.split(/\r\n|[\r\n\0]/)
    expect(lines).toHaveLength(6)
    expect(lines[1]).toMatch(/^www-authenticate: Bearer realm="([^"\\]|\\["\\])*"$/)
  })
  await fc.assert(property, { seed: 1 })
})

test.each(['', 'a b', 'a\n', 'a,b', '-f', '$HOME', '"a"', 'a#', 'a\\', '}'])(
  'refuses %j where a value must stand in the config',
  (text) => {
    const sites = [
      site(8000, { alpn: { specified: [text] } }),
      site(8000, { address: text }),
      domain(text),
      redirect(text, 'thumbprint'),
      { ...site(8000), addresses: [text] },
      { ...site(8000), addresses: [`fe80::1%${text}`] },
    ]
    for (const bad of sites) expect(() => render(bad)).toThrow('is not valid')
  },
)

test('a new certificate changes the config, and leaves the backend as it is', () => {
  const [before, after] = [site(8000), { ...site(8000), certificates: ['renewed'] }]
  expect(renderConfig([after], SETTINGS).digest).not.toBe(renderConfig([before], SETTINGS).digest)
  expect(backendsOf(after)).toEqual(backendsOf(before))
})

test('the order of keys in a target makes no difference', () => {
  const { target } = site(8000)
  const reversed = Object.fromEntries(Object.entries(target).reverse()) as ServiceTarget
  expect(render({ ...site(8000), target: reversed })).toBe(render(site(8000)))
})
