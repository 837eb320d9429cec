import { afterAll, beforeAll, expect, test } from 'vitest'
import { generateKeyPair } from '../../../src/core/wireguard/keys.ts'
import { HOST, INTERNET, Lab, NEIGHBOUR, type Service } from '../../network/support/lab.ts'
import { raw } from '../../network/support/packages.ts'
import { until } from '../../support/process.ts'

const [HERE, THERE] = ['10.59.0.2', '10.59.0.1']
const [HERE_V6, THERE_V6] = ['fd59::2', 'fd59::1']
const REFUSED = 'ECONNREFUSED'
const silently = { expectSilence: true }

let lab: Lab
let app: Service
let id: string

/** The LAN's machine is also the tunnel's other end. The host drops by default, as with ufw. */
beforeAll(async () => {
  lab = await Lab.create()
  const [host, far] = [lab.host.namespace, lab.lan.namespace]
  for (const program of ['iptables-nft', 'ip6tables-nft']) {
    const input =
      '*filter\n:INPUT DROP\n:FORWARD DROP\n-A INPUT -i lo -j ACCEPT\n-A INPUT -i eth0 -j ACCEPT\nCOMMIT\n'
    await host.run([`${program}-restore`], { input })
  }
  const [ours, theirs] = [generateKeyPair(), generateKeyPair()]
  // wireguard-go keeps its sockets in one folder for the whole machine.
  await far.run(['mount', '-t', 'tmpfs', 'tmpfs', '/run'])
  far.spawn(['wireguard-go', '--foreground', 'wg0']).stderr.resume()
  await until('wireguard-go', async () => (await far.attempt(['wg', 'show', 'wg0'])).exitCode === 0)
  const peer = `listen-port 51820 peer ${ours.publicKey} allowed-ips 0.0.0.0/0,::/0`
  await far.run(['sh', '-c', `cat | wg set wg0 private-key /dev/stdin ${peer}`], {
    input: theirs.privateKey,
  })
  await far.run(['ip', '-batch', '-'], {
    input: `address add ${THERE}/24 dev wg0\naddress add ${THERE_V6}/64 dev wg0\nlink set wg0 up\n`,
  })

  await lab.start()
  const config = [
    ...['[Interface]', `PrivateKey = ${ours.privateKey}`, `Address = ${HERE}/24, ${HERE_V6}/64`],
    ...['[Peer]', `PublicKey = ${theirs.publicKey}`, 'AllowedIPs = 0.0.0.0/0, ::/0'],
    ...[`Endpoint = ${NEIGHBOUR}:51820`, 'PersistentKeepalive = 25'],
  ].join('\n')
  ;({ id } = await lab.daemon.call('net.tunnel.add', {
    name: 'far',
    config,
    type: 'inbound-outbound',
  }))
  app = await lab.service('app')
  await app.peer.listen(7000, 'app')
  await app.publish(raw(7000))
  await lab.host.peer.listen(2222, 'host', ['tcp'], '::')
  await until('the tunnel', async () => (await lab.lan.peer.knock(HERE, 443, silently)) === 'open')
})
afterAll(async () => {
  await lab?.daemon?.network('stop')
  await lab?.[Symbol.asyncDispose]()
})

test('admits what is switched on, and no other port of the host', async () => {
  expect(await lab.lan.peer.tcp(HERE, 7000)).toBe(`app ${THERE}`)
  expect(await lab.lan.peer.tcp(HERE, 7000, { from: INTERNET })).toBe(REFUSED)
  expect(await lab.lan.peer.knock(HERE_V6, 443)).toBe('open')
  expect(await lab.lan.peer.knock(HERE, 443, { from: INTERNET })).toBe(REFUSED)
  await lab.lan.namespace.run(['busybox', 'ping', '-c', '1', '-W', '20', HERE])

  expect(await lab.lan.peer.knock(HOST, 2222)).toBe('open')
  expect(await lab.lan.peer.knock(HERE, 2222)).toBe(REFUSED)
  expect(await lab.lan.peer.knock(HERE_V6, 2222)).toBe(REFUSED)
})

test('leads to no other address of the host', async () => {
  const other = '192.168.50.11'
  await lab.host.namespace.run(['ip', 'address', 'add', `${other}/24`, 'dev', 'eth0'])
  await lab.daemon.network('settled')
  const knock = (options = {}) =>
    Promise.all([443, 7000].map((port) => lab.lan.peer.knock(other, port, options)))
  expect(await knock()).toEqual(['open', 'open'])
  await lab.lan.namespace.run(['ip', 'route', 'add', other, 'dev', 'wg0'])
  expect(await knock(silently)).toEqual(['silence', 'silence'])
})

test('admits DNS only while the gateway has a private domain', async () => {
  await lab.host.peer.listen(53, 'host', ['tcp'], HERE)
  expect(await lab.lan.peer.knock(HERE, 53)).toBe(REFUSED)
  const domain = { package: 'app', host: 'main', fqdn: 'app.home.example', gateway: id }
  await lab.daemon.call('package.host.address.domain.private.add', domain)
  expect(await lab.lan.peer.knock(HERE, 53)).toBe('open')
  expect(await lab.lan.peer.knock(HERE, 53, { from: INTERNET })).toBe(REFUSED)
})

test('is no way out for a service that is cut off from the internet', async () => {
  await lab.lan.peer.listen(1080, 'proxy', ['tcp'], THERE)
  await lab.daemon.call('package.set-outbound-gateway', { package: 'app', gateway: id })
  expect(await app.peer.tcp(THERE, 1080)).toBe(`proxy ${HERE}`)
  await lab.daemon.call('package.set-isolation', { id: 'app', internet: false })
  expect(await app.peer.tcp(THERE, 1080)).toBe(REFUSED)
  expect(await lab.lan.peer.tcp(HERE, 7000)).toBe(`app ${THERE}`)
})
