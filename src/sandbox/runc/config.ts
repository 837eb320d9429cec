import { IDS_PER_SANDBOX } from '../idmap.ts'
import { INSIDE } from '../layout.ts'
import { CPU_PERIOD, cpuQuota } from '../limits.ts'
import type { Limits } from '../spec.ts'
import { seccompFilter } from './seccomp.ts'

export interface Device {
  /** In the sandbox. */
  path: string
  /** On the host. */
  node: string
  major: number
  minor: number
}

export interface ConfigInput {
  root: string
  hostname: string
  lang: string
  firstId: number
  cgroupsPath: string
  limits: Limits
  devices: readonly Device[]
  /** The architecture to filter system calls for, or null if runc cannot. */
  seccomp: NodeJS.Architecture | null
}

const NAMESPACES = ['user', 'pid', 'mount', 'ipc', 'uts', 'network', 'cgroup']

/** All of them, as on StartOS. They count only for what the sandbox's user namespace owns. */
const CAPABILITIES = `
  AUDIT_CONTROL AUDIT_READ AUDIT_WRITE BLOCK_SUSPEND BPF CHECKPOINT_RESTORE CHOWN DAC_OVERRIDE
  DAC_READ_SEARCH FOWNER FSETID IPC_LOCK IPC_OWNER KILL LEASE LINUX_IMMUTABLE MAC_ADMIN
  MAC_OVERRIDE MKNOD NET_ADMIN NET_BIND_SERVICE NET_BROADCAST NET_RAW PERFMON SETFCAP SETGID
  SETPCAP SETUID SYSLOG SYS_ADMIN SYS_BOOT SYS_CHROOT SYS_MODULE SYS_NICE SYS_PACCT SYS_PTRACE
  SYS_RAWIO SYS_RESOURCE SYS_TIME SYS_TTY_CONFIG WAKE_ALARM`
  .trim()
  .split(/\s+/)
  .map((name) => `CAP_${name}`)

/** When the host runs out of memory, a service goes before the daemon does. */
const OOM_SCORE = 300

const SYSTEM_MOUNTS = [
  mount('/proc', 'proc', 'nosuid,nodev,noexec'),
  mount('/dev', 'tmpfs', 'nosuid,mode=755,size=1m'),
  mount('/dev/pts', 'devpts', 'nosuid,noexec,newinstance,ptmxmode=0666,mode=0620,gid=5,max=256'),
  mount('/dev/shm', 'tmpfs', 'nosuid,nodev,mode=1777'),
  mount('/dev/mqueue', 'mqueue', 'nosuid,nodev,noexec'),
  mount('/sys', 'sysfs', 'nosuid,nodev,noexec,ro'),
  // Runtimes size their heaps by the limits that they find here.
  mount('/sys/fs/cgroup', 'cgroup', 'nosuid,nodev,noexec,ro'),
]

/**
 * A sandbox, as runc's config.json. It masks no paths: the sandbox could unmount the masks, and it
 * is the host's ownership of /proc and /sys that protects them.
 */
export function runcConfig(input: ConfigInput): object {
  const { limits, devices } = input
  const ids = [{ containerID: 0, hostID: input.firstId, size: IDS_PER_SANDBOX }]
  return {
    ociVersion: '1.0.2',
    hostname: input.hostname,
    root: { path: input.root },
    process: {
      args: [INSIDE.helper, 'init', INSIDE.node, `${INSIDE.croft}/agent.cjs`],
      env: ['PATH=/usr/sbin:/usr/bin:/sbin:/bin', 'HOME=/root', `LANG=${input.lang}`],
      cwd: '/',
      user: { uid: 0, gid: 0 },
      capabilities: { bounding: CAPABILITIES, permitted: CAPABILITIES, effective: CAPABILITIES },
      // Images use sudo and programs with file capabilities.
      noNewPrivileges: false,
      oomScoreAdj: OOM_SCORE,
    },
    mounts: [
      ...SYSTEM_MOUNTS,
      ...devices.map(({ path, node }) => mount(path, 'bind', 'bind', node)),
    ],
    linux: {
      namespaces: NAMESPACES.map((type) => ({ type })),
      uidMappings: ids,
      gidMappings: ids,
      rootfsPropagation: 'rprivate',
      cgroupsPath: input.cgroupsPath,
      resources: {
        memory: { limit: limits.memory },
        ...(limits.cpus && { cpu: { quota: cpuQuota(limits.cpus), period: CPU_PERIOD } }),
        pids: { limit: limits.pids },
        // runc adds null, zero, full, random, urandom and the terminals.
        devices: [
          { allow: false, access: 'rwm' },
          ...devices.map(({ major, minor }) => ({
            allow: true,
            type: 'c',
            major,
            minor,
            access: 'rw',
          })),
        ],
      },
      // Images are made for Docker, which sets both.
      sysctl: {
        'net.ipv4.ip_unprivileged_port_start': '0',
        'net.ipv4.ping_group_range': `0 ${IDS_PER_SANDBOX - 1}`,
      },
      ...(input.seccomp && { seccomp: seccompFilter(input.seccomp) }),
    },
  }
}

function mount(destination: string, type: string, options: string, source = type): object {
  return { destination, type, source, options: options.split(',') }
}
