import { mkdir, mkdtemp, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { once } from 'node:events'
import { describe, expect, test } from 'vitest'
import { GATEWAY, HOST, INTERNET, Lab, NEIGHBOUR } from '../../network/support/lab.ts'
import { http, raw } from '../../network/support/packages.ts'
import { until } from '../../support/process.ts'
import { unpackedPackage } from '../../support/server-programs.ts'

const silently = { expectSilence: true }

/** A host with two services, and a second network to which the LAN would like to be routed. */
async function setUp(lab: Lab) {
  const beyond = await lab.machine()
  const ends = { address: '192.168.60.10/24', peerAddress: '192.168.60.1/24' }
  await lab.host.namespace.link(beyond.namespace, { name: 'eth1', ...ends })
  await beyond.namespace.run(['ip', 'route', 'add', 'default', 'via', '192.168.60.10'])
  await lab.lan.namespace.run(['ip', 'route', 'add', '192.168.60.0/24', 'via', HOST])
  await lab.setSysctl('ip_forward', 1)
  await lab.start()
  const db = await lab.service('db')
  const app = await lab.service('app', { dependencies: { db: { optional: false } } })
  await Promise.all([
    beyond.peer.listen(9000, 'beyond'),
    lab.lan.peer.listen(9000, 'internet', ['tcp'], INTERNET),
    db.peer.listen(5000, 'db'),
    app.peer.listen(5000, 'app'),
    app.peer.listen(7000, 'app'),
    app.peer.serveHttp(8000, 'app'),
  ])
  await app.publish(raw(7000))
  await app.publish(http(8000, { preferredExternalPort: 8100 }))
  expect(await lab.lan.peer.tcp('192.168.60.1', 9000)).toBe(`beyond ${NEIGHBOUR}`)

  return {
    app,
    async expectBlocked() {
      expect(await app.peer.tcp(INTERNET, 9000, silently)).toBe('silence')
    },
    async expectWorking() {
      expect(await app.peer.tcp(INTERNET, 9000)).toBe(`internet ${HOST}`)
      expect(await app.peer.tcp(db.address, 5000)).toBe(`db ${app.address}`)
      expect(await app.peer.resolve(GATEWAY, 'db.startos')).toBe(db.address)
      expect(await lab.https(db, `https://${GATEWAY}:8100/`)).toBe(`app ${db.address}`)
      expect(await lab.lan.peer.tcp(HOST, 7000)).toBe(`app ${NEIGHBOUR}`)
      // What Croft shuts stays shut, and so does what the host's firewall shuts for others.
      expect(await db.peer.tcp(app.address, 5000)).toBe('ECONNREFUSED')
      expect(await lab.lan.peer.tcp('192.168.60.1', 9000, silently)).toBe('silence')
    },
  }
}

/** What the test's host writes to `folder` stays its own. `files` appear there as if installed. */
async function overlay(lab: Lab, folder: string, files?: string): Promise<void> {
  const [upper, work] = [
    await mkdtemp(`${lab.directory}/up-`),
    await mkdtemp(`${lab.directory}/w-`),
  ]
  const options = `lowerdir=${files ? `${files}:` : ''}${folder},upperdir=${upper},workdir=${work}`
  await lab.host.namespace.run(['mount', '-t', 'overlay', '-o', options, 'overlay', folder])
}

/** The daemon looks every few seconds. It also does when a sandbox comes, which is quicker. */
const look = (lab: Lab) => lab.service(`newcomer-${++newcomers}`)
let newcomers = 0

describe.concurrent('beside', () => {
  test.for(['iptables-nft', 'iptables-legacy'])('policies of %s that drop', async (iptables) => {
    await using lab = await Lab.create()
    const rules = () => lab.host.namespace.run([iptables, '--list-rules'])
    const run = (line: string) => lab.host.namespace.run([iptables, ...line.split(' ')])
    const { expectBlocked, expectWorking } = await setUp(lab)
    await lab.daemon.kill()
    for (const chain of ['INPUT', 'FORWARD', 'OUTPUT']) await run(`-P ${chain} DROP`)
    for (const line of ['-A INPUT -i lo -j ACCEPT', '-A OUTPUT -o lo -j ACCEPT']) await run(line)
    const owners = await rules()
    await expectBlocked()

    await lab.start()
    await expectWorking()
    const opened = await rules()
    await lab.start()
    expect(await rules()).toBe(opened)

    await run('-F FORWARD')
    await look(lab)
    expect(await rules()).toBe(opened)
    await lab.daemon.network('stop')
    expect(await rules()).toBe(owners)
  })

  test('ufw', async () => {
    const root = await unpackedPackage('ufw')
    await using lab = await Lab.create()
    const host = lab.host.namespace
    await overlay(lab, '/etc', `${root}/etc`)
    await overlay(lab, '/usr/lib', `${root}/lib`)
    const defaults = 'cp "$0"/iptables/*.rules "$0"/ufw.conf /etc/ufw/'
    await host.run(['sh', '-c', defaults, `${root}/usr/share/ufw`])
    await overlay(lab, '/usr/share', `${root}/usr/share`)
    await host.run(['mount', '-t', 'tmpfs', 'tmpfs', '/run'])
    const env = {
      PYTHONPATH: `${root}/usr/lib/python3/dist-packages`,
      PYTHONDONTWRITEBYTECODE: '1',
    }
    const ufw = (line: string) => host.run([`${root}/usr/sbin/ufw`, ...line.split(' ')], { env })
    const { app, expectWorking } = await setUp(lab)

    await ufw('--force enable')
    await look(lab)
    await expectWorking()
    // The way from the LAN to the edge is the owner's to open, and the owner's rules come first.
    expect(await lab.lan.peer.knock(HOST, 8100, silently)).toBe('silence')
    await ufw('allow 8100/tcp')
    await ufw('route deny in on eth0 to any port 7000')
    await ufw('reload')
    expect(await lab.https(lab.lan, `https://${HOST}:8100/`)).toBe(`app ${NEIGHBOUR}`)
    expect(await lab.lan.peer.tcp(HOST, 7000, silently)).toBe('silence')
    expect(await app.peer.tcp(INTERNET, 9000)).toBe(`internet ${HOST}`)

    await lab.daemon.network('stop')
    expect(await host.run(['iptables-save'])).not.toContain('croft')
  })

  test('Docker', async () => {
    const root = await unpackedPackage('docker.io')
    await using lab = await Lab.create()
    const host = lab.host.namespace
    // Wherever its data is, Docker also writes to these.
    await host.run(['mount', '-t', 'tmpfs', 'tmpfs', '/run'])
    for (const folder of ['/etc', '/opt']) await overlay(lab, folder)
    const home = join(lab.directory, 'docker')
    await mkdir(home)
    const settings = { 'data-root': `${home}/data`, 'storage-driver': 'vfs' }
    await writeFile(`${home}/daemon.json`, JSON.stringify(settings))
    const PATH = `${root}/usr/sbin:${root}/usr/bin:${process.env['PATH']}`
    const env = { PATH, DOCKER_HOST: `unix://${home}/docker.sock` }
    const runDocker = async () => {
      const flags = [`--config-file=${home}/daemon.json`, `--host=${env.DOCKER_HOST}`]
      const dockerd = host.spawn(['dockerd', ...flags], { env })
      let log = ''
      dockerd.stderr.on('data', (text) => (log += text))
      await until('Docker to start', () => log.includes('API listen') || dockerd.exitCode !== null)
      expect(log).toContain('API listen')
      return {
        [Symbol.asyncDispose]: async () => void (dockerd.kill() && (await once(dockerd, 'exit'))),
      }
    }
    const { expectWorking } = await setUp(lab)

    // Docker sets the policy only when it is the one to turn forwarding on.
    await lab.setSysctl('ip_forward', 0)
    for (let starts = 0; starts < 2; starts++) {
      await using _docker = await runDocker()
      expect(await host.run(['iptables', '--list-rules', 'FORWARD'])).toContain('-P FORWARD DROP')
      await look(lab)
      await expectWorking()
    }
  })
})
