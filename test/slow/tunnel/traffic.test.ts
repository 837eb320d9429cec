import { afterAll, beforeAll, expect, test } from 'vitest'
import { STAND_IN } from '../../../src/tunnel/router/translation.ts'
import { Namespace } from '../../support/namespace.ts'
import { TestTunnel } from '../../support/tunnel.ts'
import { Machine } from '../../support/world.ts'
import { connect, ip, plugIn } from './devices.ts'

const PUBLIC = '203.0.113.10'
const OUTSIDER = '203.0.113.1'
const NEIGHBOUR = '192.168.77.2'
const LINK_LOCAL = '169.254.77.2'
const [GATEWAY, HOME, PHONE] = ['10.60.0.1', '10.60.0.2', '10.60.0.3']
const [GUEST_GATEWAY, GUEST] = ['10.61.0.1', '10.61.0.2']
const REFUSED = 'ECONNREFUSED'
const silently = { expectSilence: true }

const stack = new AsyncDisposableStack()
let tunnel: TestTunnel
let outsider: Machine, vps: Machine, neighbour: Machine
let home: Machine, phone: Machine, guest: Machine

const forward = (externalPort: number, target: string, more = {}) =>
  tunnel.call('port-forward.add', { externalPort, target, ...more })
const sysctl = ({ namespace }: Machine, setting: string, input?: string) =>
  namespace.run([input ? 'tee' : 'cat', `/proc/sys/net/ipv4/${setting}`], { input })

/*
 *   home, phone, guest ─ outsider, which routes ─ eth0 ─ vps ─ eth1 ─ neighbour
 */
beforeAll(async () => {
  outsider = new Machine(stack.use(await Namespace.create()))
  await sysctl(outsider, 'ip_forward', '1')
  vps = await plugIn(stack, outsider, PUBLIC)
  await sysctl(vps, 'ip_forward', '0')
  home = await plugIn(stack, outsider, '192.168.1.2')
  phone = await plugIn(stack, outsider, '192.168.2.2')
  guest = await plugIn(stack, outsider, '192.168.3.2')
  neighbour = new Machine(stack.use(await Namespace.create()))
  await vps.namespace.link(neighbour.namespace, {
    name: 'eth1',
    address: '192.168.77.1/24',
    peerAddress: `${NEIGHBOUR}/24`,
  })
  await ip(vps, 'address add 169.254.77.1/24 dev eth1')
  await ip(neighbour, `address add ${LINK_LOCAL}/24 dev eth1`, 'route add default via 192.168.77.1')
  await ip(
    outsider,
    `route add 192.168.77.0/24 via ${PUBLIC}`,
    `route add 10.60.0.0/24 via ${PUBLIC}`,
  )
  const resolvConf = `mount -t tmpfs scratch /mnt; echo nameserver ${OUTSIDER} > /mnt/r; mount --bind /mnt/r /etc/resolv.conf; umount -l /mnt`
  await vps.namespace.run(['sh', '-ec', resolvConf])

  tunnel = stack.use(await TestTunnel.start(vps.namespace))
  await tunnel.call('subnet.add', { name: 'Family', subnet: '10.60.0.0/24' })
  await tunnel.call('subnet.add', { name: 'Guests', subnet: '10.61.0.0/24' })
  for (const [machine, device] of [
    [home, { name: 'home', ip: HOME, kind: 'server' }],
    [phone, { name: 'phone', ip: PHONE }],
    [guest, { name: 'guest', ip: GUEST, allTraffic: true }],
  ] as const) {
    await connect(machine, (await tunnel.addDevice(device)).config)
  }
  await Promise.all([
    ...[443, 6000, 6001, 6002].map((port) => home.peer.listen(port, `home:${port}`)),
    phone.peer.listen(80, 'phone'),
    guest.peer.listen(80, 'guest'),
    vps.peer.listen(22, 'sshd', ['tcp']),
    neighbour.peer.listen(80, 'neighbour'),
    outsider.peer.listen(80, 'outsider'),
    outsider.peer.serveDns(OUTSIDER, '198.51.100.7'),
  ])
  await forward(443, HOME)
})

afterAll(() => stack.disposeAsync())

test('forwards TCP and UDP with the client’s address, also ranges, and nothing else', async () => {
  await forward(5000, `${HOME}:6000`, { count: 3, protocol: 'udp' })
  await forward(8443, `${HOME}:443`, { protocol: 'tcp' })
  expect(await outsider.peer.tcp(PUBLIC, 443)).toBe(`home:443 ${OUTSIDER}`)
  expect(await outsider.peer.udp(PUBLIC, 443)).toBe(`home:443 ${OUTSIDER}`)
  expect(await outsider.peer.tcp(PUBLIC, 8443)).toBe(`home:443 ${OUTSIDER}`)
  for (const offset of [0, 1, 2]) {
    expect(await outsider.peer.udp(PUBLIC, 5000 + offset)).toBe(`home:${6000 + offset} ${OUTSIDER}`)
  }
  expect(await outsider.peer.tcp(PUBLIC, 5000)).toBe(REFUSED)
  expect(await outsider.peer.tcp(HOME, 443, silently)).toBe('silence')
})

test('joins the devices of one subnet, and no others', async () => {
  expect(await phone.peer.tcp(HOME, 6000)).toBe(`home:6000 ${PHONE}`)
  expect(await home.peer.udp(PHONE, 80)).toBe(`phone ${HOME}`)
  expect(await vps.peer.tcp(GUEST, 80)).toBe(`guest ${GUEST_GATEWAY}`)
  expect(await guest.peer.tcp(HOME, 6000)).toBe(REFUSED)
  expect(await home.peer.tcp(GUEST, 80)).toBe(REFUSED)
})

test('lets a device out to the internet if it may, but not into the machine or its networks', async () => {
  expect(await guest.peer.tcp(OUTSIDER, 80)).toBe(`outsider ${PUBLIC}`)
  for (const address of [NEIGHBOUR, LINK_LOCAL]) {
    expect(await vps.peer.tcp(address, 80)).toContain('neighbour')
    expect(await guest.peer.tcp(address, 80)).toBe(REFUSED)
  }
  expect(await outsider.peer.tcp(PUBLIC, 22)).toBe(`sshd ${OUTSIDER}`)
  for (const address of [PUBLIC, GUEST_GATEWAY])
    expect(await guest.peer.tcp(address, 22)).toBe(REFUSED)
  const page = await guest.curl('--cacert', tunnel.caFile, `https://${GUEST_GATEWAY}:5960/ca.crt`)
  expect(page.stdout).toContain('BEGIN CERTIFICATE')

  await tunnel.call('device.set-kind', { ip: GUEST, kind: 'client' })
  expect(await guest.peer.tcp(OUTSIDER, 80)).toBe(REFUSED)
  await tunnel.call('device.set-kind', { ip: GUEST, kind: 'client', allTraffic: true })
})

test('shows a server nobody as private who came through a forward', async () => {
  for (const machine of [home, guest]) {
    expect(await machine.peer.tcp(PUBLIC, 443)).toBe(`home:443 ${STAND_IN}`)
  }
  expect(await outsider.peer.tcp(PUBLIC, 443, { from: '192.168.1.1' })).toBe(`home:443 ${STAND_IN}`)
  expect(await vps.peer.tcp(PUBLIC, 443)).toBe(`home:443 ${PUBLIC}`)

  // As behind a cloud's NAT, where the machine does not have its public address.
  await tunnel.call('tunnel.set-endpoint', { endpoint: '198.51.100.99' })
  expect(await home.peer.tcp('198.51.100.99', 443)).toBe(`home:443 ${STAND_IN}`)
  await tunnel.call('tunnel.set-endpoint', { endpoint: null })
})

test('keeps a forwarded port for its server when another device sends from the same number', async () => {
  expect(await guest.peer.udp(OUTSIDER, 41000, { fromPort: 443 })).toBe(REFUSED)
  expect(await outsider.peer.udp(PUBLIC, 443, { fromPort: 41000 })).toBe(`home:443 ${OUTSIDER}`)
})

test('does not become a router for others', async () => {
  expect(await sysctl(vps, 'conf/eth0/forwarding')).toBe('1\n')
  expect(await outsider.peer.udp(NEIGHBOUR, 80, silently)).toBe('silence')
  expect(await vps.peer.udp(NEIGHBOUR, 80)).toContain('neighbour')
  expect(await neighbour.peer.heard()).toEqual(['hello 192.168.77.1'])
})

test('clamps the size of segments to what the link carries', async () => {
  await ip(home, 'link set wg0 mtu 1500')
  await outsider.peer.talk('clamped', PUBLIC, 443)
  const sockets = await outsider.namespace.run(['ss', '-Hti', 'dst', `${PUBLIC}:443`])
  // Both ends have an MTU of 1500 here, and timestamps take 12 bytes.
  expect(sockets).toContain(' mss:1368 ')
  await ip(home, 'link set wg0 mtu 1420')
})

test('answers DNS from the machine’s servers, a device or chosen servers', async () => {
  const setDns = (choice: object) =>
    tunnel.call('subnet.set-dns', { subnet: '10.60.0.0/24', ...choice })
  await home.peer.serveDns(HOME, HOME)
  await neighbour.peer.serveDns(NEIGHBOUR, '198.51.100.8')
  for (const protocol of ['udp', 'tcp']) {
    expect(await phone.peer.resolve(GATEWAY, 'example.com', protocol)).toBe('198.51.100.7')
  }
  await setDns({ mode: 'device', deviceIp: HOME })
  expect(await phone.peer.resolve(GATEWAY, 'example.com')).toBe(HOME)
  expect(await home.peer.resolve(GATEWAY, 'example.com')).toBe('198.51.100.7')
  expect(await guest.peer.resolve(GUEST_GATEWAY, 'example.com')).toBe('198.51.100.7')
  expect(await guest.peer.resolve(GATEWAY, 'example.com', 'tcp')).toBe(REFUSED)
  await setDns({ mode: 'custom', servers: [NEIGHBOUR] })
  expect(await phone.peer.resolve(GATEWAY, 'example.com')).toBe('198.51.100.8')
})

test('ends the connections of a forward that is switched off, and moves a UDP flow', async () => {
  const steady = { fromPort: 40000 }
  expect(await outsider.peer.udp(PUBLIC, 7000, steady)).toBe(REFUSED)
  const source = await forward(7000, `${HOME}:6000`)
  expect(await outsider.peer.udp(PUBLIC, 7000, steady)).toContain('home:6000')
  expect(await outsider.peer.talk('doomed', PUBLIC, 7000)).toContain('home:6000')
  expect(await outsider.peer.talk('bystander', PUBLIC, 443)).toContain('home:443')

  await tunnel.call('port-forward.set-enabled', { source, enabled: false })
  expect(await outsider.peer.talk('doomed', PUBLIC, 7000)).toBe('ECONNRESET')
  expect(await outsider.peer.udp(PUBLIC, 7000, steady)).toBe(REFUSED)
  expect(await outsider.peer.talk('bystander', PUBLIC, 443)).toContain('home:443')

  await tunnel.call('port-forward.remove', { source })
  await forward(7000, `${HOME}:6001`)
  expect(await outsider.peer.udp(PUBLIC, 7000, steady)).toContain('home:6001')
})

test('refuses a port that a program has, and gives way to one that comes later', async () => {
  await expect(forward(20, HOME, { count: 5 })).rejects.toThrow(/22\/tcp is used by node/)
  await vps.peer.listen(8443, 'late', ['tcp'])
  await tunnel.call('port-forward.update-label', {
    source: '8443',
    label: 'any change looks again',
  })
  expect(await outsider.peer.tcp(PUBLIC, 8443)).toBe(`late ${OUTSIDER}`)
  expect((await tunnel.state()).problems).toEqual([
    { kind: 'port', message: expect.stringContaining('8443/tcp') },
  ])
})

test('shows handshakes and traffic without writing to the state', async () => {
  const { id } = await tunnel.call('db.dump')
  const [before] = await tunnel.call('device.list')
  await outsider.peer.tcp(PUBLIC, 443)
  const [after] = await tunnel.call('device.list')
  expect(after).toMatchObject({ name: 'home', remote: expect.stringMatching(/^192\.168\.1\.2:/) })
  expect(Date.parse(after.lastHandshake)).toBeGreaterThan(0)
  expect(after.received).toBeGreaterThan(before.received)
  expect((await tunnel.call('db.dump')).id).toBe(id)
})

test('forwards where the machine’s own firewall drops, and after its rules were flushed', async () => {
  await vps.namespace.run(['nft', 'flush', 'ruleset'])
  await vps.namespace.run(['iptables', '--policy', 'FORWARD', 'DROP'])
  expect(await phone.peer.tcp(HOME, 443, silently)).toBe('silence')
  await tunnel.call('device.rename', { ip: PHONE, name: 'Phone' })
  expect(await phone.peer.tcp(HOME, 443)).toContain('home:443')
  expect(await outsider.peer.tcp(PUBLIC, 443)).toContain('home:443')
})

test('carries traffic while the daemon is dead, and the next one takes over', async () => {
  const talk = () => outsider.peer.talk('lasting', PUBLIC, 443)
  expect(await talk()).toContain('home:443')
  await tunnel.kill()
  expect(await talk()).toContain('home:443')
  expect(await phone.peer.tcp(HOME, 443)).toContain('home:443')
  await expect(tunnel.restart(['--listen', '203.0.113.99'])).rejects.toThrow(
    'does not have the address',
  )
  expect(await talk()).toContain('home:443')
  await tunnel.restart()
  expect(await talk()).toContain('home:443')
  expect(await guest.peer.resolve(GUEST_GATEWAY, 'example.com')).toBe('198.51.100.7')
})

test('leaves nothing after a shutdown, and calls its devices back at the next start', async () => {
  await tunnel.kill()
  expect(await tunnel.croft('shutdown')).toMatchObject({ exitCode: 0 })
  await vps.peer.kill()
  expect(vps.namespace.processes()).toEqual([])
  expect(
    await vps.namespace.run(['sh', '-c', 'ip link; ip route; nft list ruleset; iptables -S']),
  ).not.toContain('croft')
  expect(await sysctl(vps, 'conf/eth0/forwarding')).toBe('0\n')

  await tunnel.restart()
  expect(await outsider.peer.tcp(PUBLIC, 443)).toBe(`home:443 ${OUTSIDER}`)
})

test('cuts a removed device off, with its forwards', async () => {
  expect(await outsider.peer.talk('last', PUBLIC, 443)).toContain('home:443')
  expect(await home.peer.tcp(OUTSIDER, 80)).toContain('outsider')
  await tunnel.call('device.remove', { ip: HOME })
  expect(await outsider.peer.talk('last', PUBLIC, 443)).toBe('ECONNRESET')
  expect(await home.peer.tcp(OUTSIDER, 80, silently)).toBe('silence')
  expect(await tunnel.call('port-forward.list')).toEqual([])
})
