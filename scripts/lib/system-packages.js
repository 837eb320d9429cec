import { existsSync } from 'node:fs'
import { isAbsolute } from 'node:path'
import { asRoot, canBecomeRoot, isRoot } from './privilege.js'
import { ask, step, which } from './programs.js'

const program = (name) => () => which(name) !== undefined

// Each Debian package is known by what it provides, since that may have come from another one:
// Docker's own packages bring runc, and would be removed to make way for Debian's.
const BUILD = {
  gcc: program('gcc'),
  'libc6-dev': () => isAbsolute(ask(['gcc', '-print-file-name=libc.a']) ?? ''),
}

const SERVER = {
  ...BUILD,
  conntrack: program('conntrack'),
  haproxy: program('haproxy'),
  iproute2: program('ip'),
  mount: program('losetup'),
  nftables: program('nft'),
  rsync: program('rsync'),
  runc: program('runc'),
  'squashfs-tools': program('mksquashfs'),
  'util-linux': program('nsenter'),
}

const TEST = {
  ...SERVER,
  acl: program('setfacl'),
  attr: program('setfattr'),
  bsdutils: program('script'),
  buildah: program('buildah'),
  'busybox-static': () => existsSync('/bin/busybox') && ask(['ldd', '/bin/busybox']) === null,
  chromium: program('chromium'),
  curl: program('curl'),
  e2fsprogs: program('mkfs.ext4'),
  gpg: program('gpg'),
  'gpg-agent': program('gpg-agent'),
  iptables: program('iptables-nft'),
  mmdebstrap: program('mmdebstrap'),
  openssl: program('openssl'),
  restic: program('restic'),
  skopeo: program('skopeo'),
}

/** The clients and peers of services and of the server. None of these packages enables a daemon. */
const SLOW = {
  ...TEST,
  'mosquitto-clients': program('mosquitto_sub'),
  'openssh-client': program('ssh'),
  pebble: program('pebble'),
  'postgresql-client': program('psql'),
  rclone: program('rclone'),
  syncthing: program('syncthing'),
  'transmission-cli': program('transmission-cli'),
  'wireguard-go': program('wireguard-go'),
  'wireguard-tools': program('wg'),
  xfsprogs: program('mkfs.xfs'),
}

const BENCH = { ...TEST, 'nginx-light': program('nginx'), wrk: program('wrk') }

export const NEEDS = { build: BUILD, server: SERVER, test: TEST, slow: SLOW, bench: BENCH }

/** Debian starts these on installation, and nginx would take port 80. */
const UNITS = { haproxy: 'haproxy.service', 'nginx-light': 'nginx.service' }

export function missingPackages(purpose) {
  if (process.platform !== 'linux') return []
  return Object.keys(NEEDS[purpose]).filter((name) => !NEEDS[purpose][name]())
}

export function installPackages(names) {
  const list = names.join(' ')
  if (!which('apt-get')) {
    throw new Error(`Install your system's equivalents of these Debian packages: ${list}`)
  }
  const advice = `As root, run: apt-get install --no-install-recommends ${list}`
  if (!canBecomeRoot()) throw new Error(`System packages are missing. ${advice}`)
  console.error(`Installing system packages${isRoot() ? '' : ' with sudo'}: ${list}`)

  // Maintainer scripts need the system's folders, which plain `su` leaves off the PATH.
  const variables = { DEBIAN_FRONTEND: 'noninteractive', PATH: '/usr/sbin:/usr/bin:/sbin:/bin' }
  const apt = (...args) =>
    step(asRoot(['apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300', ...args], variables))
  try {
    apt('update')
  } catch {
    // One broken source fails the update, and the others may well have what we need.
  }
  try {
    apt('install', '--yes', '--no-install-recommends', '-o', 'Dpkg::Use-Pty=0', ...names)
  } catch (cause) {
    throw new Error(`Could not install system packages. ${advice}`, { cause })
  }

  const units = names.flatMap((name) => UNITS[name] ?? [])
  if (units.length > 0 && existsSync('/run/systemd/system')) {
    console.error(`Disabling ${units.join(' and ')}: Croft runs its own.`)
    step(asRoot(['systemctl', 'disable', '--now', ...units]))
  }
}
