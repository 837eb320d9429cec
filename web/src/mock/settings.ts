import type { Result } from '#src/client/index'
import { CroftError } from '#src/core/error'
import { pause, type Handlers } from './world.ts'

type Findings = Result<'server.doctor'>

const PASSED: Findings = [
  'Running as root',
  'Kernel: user namespaces',
  'Kernel: overlay',
  'Kernel: squashfs',
  'runc 1.1.5',
  'haproxy 2.6.12',
  'nft 1.0.6',
  'No other nftables firewall is in the way',
].map((message) => ({ id: message, status: 'ok', message, remedy: null, blocks: null }))

const PROBLEMS: Findings = [
  {
    id: 'disk',
    status: 'warning',
    message: 'Only 1.4 GiB are free in /var/lib/croft.',
    remedy: 'Free some space, or choose a --data-dir on a larger disk.',
    blocks: null,
  },
  {
    id: 'mount',
    status: 'error',
    message: 'mount is not installed.',
    remedy: 'Install or upgrade the package mount (on Debian: apt-get install mount).',
    blocks: 'sandboxes',
  },
]

export const settingsHandlers: Handlers = {
  'server.set-name': (world, { name }) =>
    world.update(({ serverInfo }) => (serverInfo.name = name)),
  'server.set-language': (world, { language }) =>
    world.update(({ serverInfo }) => (serverInfo.language = language)),
  'server.device-info': ({ state: { serverInfo } }) => ({
    os: { version: serverInfo.version, platform: 'x86_64', language: 'en_US', kernel: '6.12.48' },
    hardware: { arch: 'x86_64', ram: serverInfo.ram, cpus: 4 },
  }),

  'server.set-smtp': (world, { host, port, security, from, username }) =>
    world.update(({ serverInfo }) => {
      serverInfo.smtp = { host, port, security, from, username, password: null }
    }),
  'server.clear-smtp': (world) => world.update(({ serverInfo }) => (serverInfo.smtp = null)),
  'server.test-smtp': async (_, { host, password }) => {
    await pause(400)
    if (password !== 'wrong') return
    throw new CroftError('Smtp', `${host} did not accept the user name and password.`)
  },

  'server.doctor': ({ scenario }) => (scenario === 'empty' ? PASSED : [...PASSED, ...PROBLEMS]),
  'net.problems': ({ scenario }) =>
    scenario === 'empty'
      ? []
      : ['Port 8384 is used by syncthing. Stop it, or give this service another port.'],
}
