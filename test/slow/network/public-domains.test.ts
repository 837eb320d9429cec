import { X509Certificate } from 'node:crypto'
import { readdir, stat } from 'node:fs/promises'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, test } from 'vitest'
import { fixture } from '../../support/fixtures.ts'
import { startPebble, type Pebble } from '../../support/pebble.ts'
import { until } from '../../support/process.ts'
import { PUBLIC_MACHINE, ROUTER, SERVER, WAN, World, type Machine } from '../../support/world.ts'

const SITE = 'site.example.com'
const ADMIN = 'admin.example.com'
const HOME = 'home.example.com'
const WEB = { package: 'web', host: 'main' }
const LIFETIME = 12

let world: World
let pebble: Pebble

const call: World['server']['call'] = (...args) => world.server.call(...args)
const orderOf = async (fqdn: string) => (await world.server.state()).serverInfo.network.orders[fqdn]
const served = async (hostname: string) =>
  (await call('net.certificates')).find((row: any) => row.hostname === hostname)

/** The status, and where it redirects to or else the body. */
async function visit(from: Machine, url: string, ...args: string[]) {
  const via = from === world.client ? SERVER : WAN
  const report = ['--write-out', '%{stderr}\n%{http_code} %{redirect_url}']
  const { stdout, stderr } = await from.curl(
    ...['--cacert', world.server.caFile, '--connect-to', `::${via}:`, ...report, ...args, url],
  )
  const [status, location] = stderr.split('\n').at(-1)!.split(' ')
  return `${Number(status)} ${location || stdout}`.trim()
}

/** The names in the certificate that an outsider is shown, if any is. */
async function namesShown(name: string | null) {
  const sni = name === null ? ['-noservername'] : ['-servername', name]
  const command = ['openssl', 's_client', '-connect', `${WAN}:443`, ...sni] as const
  const { stdout } = await world.outsider.namespace.attempt(command)
  return stdout.includes('BEGIN CERTIFICATE') ? new X509Certificate(stdout).subjectAltName : null
}

const onRouter = (script: string) =>
  world.router.namespace.run(['nft', '--file', '-'], { input: `${script}\n` })

/** A forward that the LAN can use too. */
async function forwardWithHairpin(port: number) {
  await onRouter(`add rule ip home forwards ip daddr ${WAN} tcp dport ${port} dnat to ${SERVER}`)
}

beforeAll(async () => {
  world = await World.create()
  const starting = startPebble(world, { validSeconds: LIFETIME })
  await world.server.sideload(await fixture('web'))
  await call('package.start', { id: 'web' })
  await call('package.wait', { id: 'web', until: 'healthy' })
  pebble = await starting
  await call('server.set-hostname', { hostname: 'box' })
  await call('package.host.address.domain.public.add', { ...WEB, fqdn: SITE })
  await call('package.host.address.domain.private.add', { ...WEB, fqdn: HOME })
  await call('server.host.address.domain.public.add', { fqdn: ADMIN })
  // With br_netfilter, the router's bridge would drop what goes back the way that it came.
  const socket = `port${world.server.namespace.pid}`
  await world.router.namespace.run(['bridge', 'link', 'set', 'dev', socket, 'hairpin', 'on'])
  await onRouter(`add rule ip home leaving ip saddr ${SERVER} ct status dnat snat to ${ROUTER}`)
  await Promise.all([world.forward(80), world.forward(443)])
})

afterAll(() => world?.[Symbol.asyncDispose]())

describe('ports 80 and 443, forwarded by the router', () => {
  test('lead each public domain to its own service, over HTTP/2', async () => {
    expect(await visit(world.outsider, `https://${SITE}/`)).toMatch(/^200 Hello/)
    const root = await visit(world.outsider, `https://${ADMIN}/ca.crt`, '--http2', '--include')
    expect(root).toMatch(/^200 HTTP\/2 200.*BEGIN CERTIFICATE/s)
    expect(await namesShown(SITE)).toBe(`DNS:${SITE}`)
  })

  test.each([HOME, 'box.local', 'localhost', SERVER])('keep %s to the LAN', async (name) => {
    const url = `https://${name}/${name === HOME ? '' : 'ca.crt'}`
    expect(await visit(world.client, url)).toMatch(/^200/)
    expect(await visit(world.outsider, url, '--insecure')).toBe('0')
    expect(await namesShown(name)).toBeNull()
    const host = ['--header', `Host: ${name}`]
    expect(await visit(world.outsider, `https://${SITE}/ca.crt`, ...host)).toBe('421')
    expect(await visit(world.outsider, `http://${name}/ca.crt`)).toBe('404')
  })

  test('show no certificate for an unknown name, or for none', async () => {
    expect([await namesShown('other.example.com'), await namesShown(null)]).toEqual([null, null])
    expect(await visit(world.client, 'https://other.example.com/', '--insecure')).toBe('0')
  })

  test('send HTTP to HTTPS, and leave the LAN its plain port', async () => {
    for (const [from, name] of [
      [world.outsider, SITE],
      [world.outsider, ADMIN],
      [world.client, HOME],
    ] as const) {
      expect(await visit(from, `http://${name}/a?b=c`)).toBe(`308 https://${name}/a?b=c`)
    }
    for (const name of [SERVER, 'box.local', 'router-given-name']) {
      expect(await visit(world.client, `http://${name}/ca.crt`)).toMatch(/^200 -----BEGIN/)
    }
  })
})

describe('the domain check', () => {
  const check = (fqdn = SITE) => call('net.domain.check', { fqdn })
  const verdicts = ({ findings }: any) => findings.map(({ kind, ok }: any) => `${kind} ${ok}`)

  test('names the missing record and the forward', async () => {
    const { ok, findings } = await check()
    expect(ok).toBe(false)
    expect(findings).toMatchObject([
      { ok: false, record: { type: 'A', name: SITE, value: null } },
      { ok: null, forward: { gateway: 'eth0', externalPort: 443, count: 1, to: `${SERVER}:443` } },
    ])
  })

  test('does not know behind a router without hairpin, and knows with it', async () => {
    await world.dns.set(SITE, WAN)
    const unsure = await check()
    expect([unsure.ok, ...verdicts(unsure)]).toEqual([null, 'dns null', 'port null'])
    await forwardWithHairpin(443)
    const sure = await check()
    expect([sure.ok, ...verdicts(sure)]).toEqual([true, 'dns true', 'port true'])
  })

  test('finds a record that leads elsewhere', async () => {
    await call('net.gateway.set-wan-ip', { id: 'eth0', wanIp: WAN })
    await world.dns.set(ADMIN, PUBLIC_MACHINE, '2001:db8::99')
    const { exitCode, stdout } = await world.server.croft('domain', 'check', ADMIN)
    expect(exitCode).toBe(1)
    expect(stdout).toContain(`is ${PUBLIC_MACHINE}. Change it to ${WAN}.`)
    expect(stdout).toContain('2001:db8::99, which is not this server’s')
    const checkDns = (fqdn: string) => call('net.gateway.check-dns', { gateway: 'eth0', fqdn })
    expect([await checkDns(SITE), await checkDns(ADMIN)]).toEqual([true, false])
    await world.dns.set(ADMIN)
  })

  test('covers private domains', async () => {
    expect((await check(HOME)).findings[0]).toMatchObject({ ok: false, record: { value: SERVER } })
    await world.dns.set(HOME, SERVER)
    expect((await check(HOME)).ok).toBe(true)
  })

  test('tells this server from another machine on a port of any protocol', async () => {
    const externally = async (port: number) =>
      (await call('net.gateway.check-port', { gateway: 'eth0', port })).openExternally
    const [{ port }] = await call('net.certificates', { package: 'web' })
    await world.router.peer.listen(port, 'router', ['tcp'])
    expect(await externally(port)).toBeNull()
    await forwardWithHairpin(port)
    expect(await externally(port)).toBe(true)
  })
})

describe('ACME', () => {
  const failedOrder = (fqdn: string) =>
    until('the order to fail', async () => (await orderOf(fqdn))?.status === 'failed')

  test('says why a provider cannot be used', async () => {
    const provider = await call('net.acme.init', { provider: pebble.directoryUrl })
    await call('package.host.address.domain.public.add', { ...WEB, fqdn: SITE, acme: provider })
    await failedOrder(SITE)
    expect((await orderOf(SITE)).error).toContain('does not trust')
  })

  test('says that port 80 is not forwarded, and serves the local certificate meanwhile', async () => {
    await world.clearForwards()
    await forwardWithHairpin(443)
    const options = ['--provider-ca', pebble.directoryCaFile, '--contact', 'owner@example.com']
    const added = await world.server.croft('acme', 'add', pebble.directoryUrl, ...options)
    expect(added.exitCode).toBe(0)
    await failedOrder(SITE)
    const order = await orderOf(SITE)
    expect(order.error).toContain('forward port 80 to this server')
    expect(await served(SITE)).toMatchObject({ local: true, problem: order.error })
    expect(await visit(world.outsider, `https://${SITE}/`)).toMatch(/^200 Hello/)
    const { findings } = await call('net.domain.check', { fqdn: SITE })
    expect(findings.filter(({ ok }: any) => ok !== true)).toMatchObject([
      { ok: false, forward: { externalPort: 80, to: `${SERVER}:80` } },
    ])
    const notifications = await call('notification.list')
    expect(notifications.filter(({ message }: any) => message === order.error)).toHaveLength(1)
  })

  test('says that something else answers on port 80', async () => {
    await world.router.peer.serveHttp(80, 'The router’s own page')
    const ordering = call('net.acme.order', { fqdn: SITE })
    await expect(ordering).rejects.toThrow('did not get this server’s answer')
    const { findings } = await call('net.domain.check', { fqdn: SITE })
    expect(findings[1]).toMatchObject({ ok: false, text: expect.stringContaining('other than') })
  })

  test('issues a certificate, and renews it early while a connection stays open', async () => {
    await forwardWithHairpin(80)
    expect((await call('net.domain.check', { fqdn: SITE })).ok).toBe(true)
    await call('net.acme.order', { fqdn: SITE })
    const [{ at, next }, first] = await Promise.all([orderOf(SITE), served(SITE)])
    expect(first).toMatchObject({ local: false, issuer: expect.stringContaining('Pebble') })

    const client = world.outsider.namespace.spawn([
      ...(['openssl', 's_client', '-quiet', '-verify_return_error'] as const),
      ...['-connect', `${SITE}:443`, '-verify_hostname', SITE, '-CAfile', pebble.rootFile],
    ])
    let received = ''
    client.stdout.on('data', (chunk) => (received += chunk))
    const ask = async (count: number) => {
      client.stdin.write(`GET / HTTP/1.1\r\nHost: ${SITE}\r\n\r\n`)
      await until('an answer', () => received.match(/Hello/g)?.length === count)
    }
    await ask(1)
    expect(Date.parse(next)).toBeLessThan(Date.parse(first.notAfter) - 1000)
    await until('the renewal', async () => {
      const order = await orderOf(SITE)
      return order.status === 'issued' && order.at !== at
    })
    const second = await served(SITE)
    expect(second.local).toBe(false)
    expect(second.fingerprint).not.toBe(first.fingerprint)
    await ask(2)
    client.kill()
  })

  test('keeps its keys to root', async () => {
    const folder = join(world.server.paths.data, 'acme')
    const entries = await readdir(folder, { recursive: true, withFileTypes: true })
    const files = entries.filter((entry) => entry.isFile())
    expect(files.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['account.pem', 'record.json']),
    )
    for (const name of ['account.pem', `domains/${SITE}/record.json`]) {
      expect((await stat(join(folder, name))).mode & 0o777).toBe(0o600)
    }
    expect(JSON.stringify(await world.server.state())).not.toContain('PRIVATE KEY')
  })

  test('goes back to the local CA when the provider is removed', async () => {
    await call('net.acme.remove', { provider: pebble.directoryUrl })
    expect(await orderOf(SITE)).toBeUndefined()
    const { stdout } = await world.server.croft('certificates', 'web', '--json')
    expect(JSON.parse(stdout)).toContainEqual(
      expect.objectContaining({ hostname: SITE, local: true }),
    )
    await expect(call('net.acme.order', { fqdn: SITE })).rejects.toThrow('choose one')
  })
})
