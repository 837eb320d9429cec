import { mkdir, symlink, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { afterEach, beforeEach, expect, test } from 'vitest'
import { GATEWAY, HOST, INTERNET, Lab, NEIGHBOUR } from '../../network/support/lab.ts'
import { http, raw } from '../../network/support/packages.ts'

let lab: Lab
beforeEach(async () => void (lab = await Lab.create()))
afterEach(() => lab?.[Symbol.asyncDispose]())

const ours = async () => {
  const links = await lab.host.namespace.run(['ip', '-brief', 'link'])
  const tables = await lab.host.namespace.run(['nft', 'list', 'tables'])
  return `${links}${tables}`.split('\n').filter((line) => line.includes('croft'))
}

/** A PATH with only these programs. */
async function pathWith(...programs: string[]) {
  const folder = join(lab.directory, 'bin')
  await mkdir(folder)
  for (const program of programs) {
    const found = await lab.host.namespace.run(['sh', '-c', 'command -v "$0"', program])
    await symlink(found.trim(), join(folder, program))
  }
  return folder
}

test('services answer through a crash and a takeover, and a stop leaves nothing', async () => {
  await lab.start()
  const web = await lab.service('web')
  await web.peer.serveHttp(80, 'web')
  await web.peer.listen(7000, 'web')
  await lab.lan.peer.listen(9000, 'internet')
  const { tls } = await web.publish(http(80))
  await web.publish(raw(7000))
  const ca = await lab.daemon.network('rootCaPem')
  const answers = async () => [
    await lab.lan.peer.talk('held', HOST, 7000),
    await lab.lan.peer.https(`https://${HOST}:${tls}`, ca),
    await web.peer.tcp(INTERNET, 9000),
  ]
  const expected = [`web ${NEIGHBOUR}`, `web ${NEIGHBOUR}`, `internet ${HOST}`]
  expect(await answers()).toEqual(expected)

  await lab.daemon.kill()
  expect(await answers()).toEqual(expected)
  await lab.start()
  await lab.daemon.network('reattach', 'web', web.slot)
  expect(await answers()).toEqual(expected)
  expect(await web.peer.resolve(GATEWAY, 'web.startos')).toBe(web.address)
  expect(await lab.daemon.network('adminUrls')).toContain(`https://${HOST}`)
  expect(await lab.daemon.network('problems')).toEqual([])

  await lab.daemon.network('stop')
  expect(await ours()).toEqual([])
  expect(await lab.sysctl('conf/eth0/forwarding')).toBe('0')
  expect(await lab.lan.peer.tcp(HOST, tls)).toBe('ECONNREFUSED')
})

test('a TLS port that the host took while the server was down spoils no other', async () => {
  await lab.start()
  const web = await lab.service('web')
  await web.peer.serveHttp(80, 'first')
  await web.peer.serveHttp(81, 'second')
  const first = await web.publish(http(80))
  const second = await web.publish(http(81))
  await lab.daemon.network('stop')

  await lab.host.peer.listen(first.tls, 'host', ['tcp'])
  await lab.start()
  await expect(lab.daemon.network('reattach', 'web', web.slot)).rejects.toThrow('lost its network')
  await lab.daemon.network('connect', 'web', web.slot, web.namespace.pid)
  await lab.daemon.network('disableBindings', 'web')
  expect([await web.publish(http(80)), await web.publish(http(81))]).toEqual([first, second])
  expect(await lab.daemon.network('problems')).toEqual([
    expect.stringContaining(`Port ${first.tls} of web is now used by`),
  ])
  expect(await lab.https(lab.lan, `https://${HOST}:${second.tls}`)).toMatch(/^second/)
  expect(await web.peer.tcp(GATEWAY, first.tls)).toBe('ECONNREFUSED')

  const moved = await lab.daemon.call('package.reassign-port', { id: 'web', port: first.tls })
  expect(await lab.https(lab.lan, `https://${HOST}:${moved}`)).toMatch(/^first/)
  expect(await lab.daemon.network('problems')).toEqual([])

  await lab.daemon.network('forget', 'web')
  expect(await lab.lan.peer.tcp(HOST, moved)).toBe('ECONNREFUSED')
  expect((await ours()).join()).not.toContain(`-${web.slot}@`)
})

test('the host routes for others only once its owner turns that on', async () => {
  const far = await lab.machine()
  const addresses = { address: '192.168.60.10/24', peerAddress: '192.168.60.1/24' }
  await lab.host.namespace.link(far.namespace, { name: 'eth1', ...addresses })
  await far.namespace.run(['ip', 'route', 'add', 'default', 'via', '192.168.60.10'])
  await lab.lan.namespace.run(['ip', 'route', 'add', '192.168.60.0/24', 'via', HOST])
  await far.peer.listen(9000, 'far')
  await lab.start()
  expect(await lab.sysctl('conf/eth0/forwarding')).toBe('1')
  expect(await lab.sysctl('ip_forward')).toBe('0')
  expect(await lab.lan.peer.udp('192.168.60.1', 9000, { expectSilence: true })).toBe('silence')
  expect(await far.peer.heard()).toEqual([])

  await lab.setSysctl('ip_forward', 1)
  await lab.daemon.network('settled')
  expect(await lab.lan.peer.tcp('192.168.60.1', 9000)).toBe(`far ${NEIGHBOUR}`)
  await lab.daemon.network('stop')
  expect(await lab.lan.peer.tcp('192.168.60.1', 9000)).toBe(`far ${NEIGHBOUR}`)
})

test('makes way for a web server, a DNS server and a network that were there first', async () => {
  await lab.host.peer.listen(80, 'host', ['tcp'])
  await lab.host.peer.serveDns('0.0.0.0', '203.0.113.1')
  await lab.setNameservers('127.0.0.1')
  await lab.host.namespace.run(['ip', 'route', 'add', '10.0.3.0/24', 'via', NEIGHBOUR])
  await expect(lab.start({ httpPort: 80 })).rejects.toThrow(/Port 80 is used by \w+/)
  expect(await ours()).toEqual([])

  await lab.start()
  expect(await lab.daemon.network('problems')).toEqual([])
  expect(await lab.daemon.network('adminUrls')).toContain(`https://${HOST}:8443`)
  const web = await lab.service('web')
  expect([await web.effect('getOsIp'), web.address]).toEqual(['10.0.4.1', '10.0.4.2'])
  expect(await web.peer.resolve('10.0.4.1', 'web.startos')).toBe('10.0.4.2')
  expect(await web.peer.resolve('10.0.4.1', 'example.test')).toBe('203.0.113.1')
  expect(await lab.lan.peer.resolve(HOST, 'web.startos')).toBe('203.0.113.1')

  await lab.host.namespace.run(['ip', 'route', 'add', '10.0.4.128/25', 'via', NEIGHBOUR])
  await lab.daemon.network('settled')
  expect(await lab.daemon.network('problems')).toEqual([
    expect.stringContaining('10.0.4.0/24 is now also in use on eth0'),
  ])
})

test('with --listen on loopback, nothing answers on the LAN', async () => {
  await expect(lab.start({ listen: '192.168.50.99' })).rejects.toThrow('not an IP address of this')
  await lab.start({ listen: '127.0.0.1', httpPort: 8100, httpsPort: 8101 })
  const web = await lab.service('web')
  await web.peer.listen(7000, 'web')
  await lab.lan.peer.listen(9000, 'internet')
  const { tls } = await web.publish(http(80))
  await web.publish(raw(7000))

  expect(await lab.daemon.network('adminUrls')).toEqual(['https://127.0.0.1:8101'])
  for (const port of [8100, 8101, tls, 7000]) {
    expect(await lab.lan.peer.tcp(HOST, port)).toBe('ECONNREFUSED')
  }
  expect(await lab.host.peer.tcp('127.0.0.1', 7000)).toMatch(/^web /)
  expect(await web.peer.tcp(INTERNET, 9000)).toBe(`internet ${HOST}`)
})

test('starts with an old HAProxy and no nftables, says so, and gives no sandbox a link', async () => {
  const path = await pathWith('ip', 'nsenter')
  await writeFile(join(path, 'haproxy'), '#!/bin/sh\necho HAProxy version 1.8', { mode: 0o755 })
  await lab.start({ path })
  expect(await lab.daemon.network('problems')).toEqual([
    expect.stringMatching(/HAProxy.*1\.8/),
    expect.stringContaining('nft is not installed'),
  ])
  expect(await lab.daemon.network('adminUrls')).toEqual([])
  await expect(lab.service('web')).rejects.toThrow('nft is not installed')
  expect((await ours()).join()).not.toContain('-0@')
  expect(await lab.sysctl('conf/eth0/forwarding')).toBe('0')
  await lab.daemon.network('stop')
  expect(await ours()).toEqual([])
})

test('where sandboxes cannot run, serves the admin ports and changes nothing else', async () => {
  await lab.start({ sandboxes: false })
  expect(await lab.daemon.network('adminUrls')).toContain(`https://${HOST}`)
  expect(await ours()).toEqual([])
  await expect(lab.service('web')).rejects.toThrow('Sandboxes cannot run')
})

test('gives the machine no new address for a sandbox, which would break a browser’s requests', async () => {
  await lab.start()
  const addresses = () => lab.host.namespace.run(['ip', '-oneline', '-4', 'address'])
  const before = await addresses()
  const web = await lab.service('web')
  await web.peer.listen(7000, 'web')
  expect(await addresses()).toBe(before)
  expect(await lab.host.peer.tcp(web.address, 7000)).toBe(`web ${GATEWAY}`)
})

test('keeps the gateway’s address in place when a daemon takes over without sandboxes', async () => {
  await lab.start()
  // Each line begins with its link's index, and a new link would get another.
  const addresses = () => lab.host.namespace.run(['ip', '-oneline', '-4', 'address'])
  const before = await addresses()
  expect(before).toContain(GATEWAY)
  await lab.daemon.kill()
  await lab.start()
  expect(await addresses()).toBe(before)
})

test('reaches the sandboxes again after someone has deleted the gateway’s link', async () => {
  await lab.start()
  const web = await lab.service('web')
  await web.peer.listen(7000, 'web')
  const [anchor] = /croft\w+-gw/.exec((await ours()).join())!
  await lab.host.namespace.run(['ip', 'link', 'delete', anchor])
  await expect
    .poll(() => lab.host.peer.tcp(web.address, 7000), { timeout: 60_000 })
    .toBe(`web ${GATEWAY}`)
})
