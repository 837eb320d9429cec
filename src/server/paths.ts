import { createHash } from 'node:crypto'
import { join } from 'node:path'

/** Where everything of one server lives. */
export interface Paths {
  data: string
  /** Tells this server's links, tables and cgroups from those of another on the same host. */
  instance: string
  /** Gone after a reboot. Outside `data`, which sandboxes and the edge may not traverse. */
  run: string
  lock: string
  /** The owner's socket, which the local command line uses. */
  controlSocket: string
  /** The socket through which the edge passes on requests from the network. */
  apiSocket: string
  state: string
  notifications: string
  /** Verified package files. */
  packages: string
  /** `<id>/data/<volume>` and `<id>/data-version`. */
  volumes: string
  /** `<id>.<suffix>`: earlier states of `volumes/<id>`, to undo a change or to roll back to. */
  snapshots: string
  /** Holds some room, for the day that the disk is full. */
  reserve: string
  /** What a restore point holds, on its way to a target or from one. None outlasts the daemon. */
  staging: string
  /** Writable layers of subcontainers, which are discarded with their sandbox. */
  layers: string
  /** Files that wait for the action that takes them. None outlasts the daemon. */
  uploads: string
  /** `server` and `packages/<id>`. */
  logs: string
  /** The key with which this server signs what it packs from the catalog. */
  catalogKey: string
  /** Scratch folders of catalog builds, which are discarded. */
  builds: string
  /** Built images. It can be deleted at any time. */
  cache: string
}

/** `data` must be absolute and free of symbolic links, so that every daemon derives the same names. */
export function pathsFor(data: string): Paths {
  const instance = createHash('sha256').update(data).digest('hex').slice(0, 6)
  const run = process.getuid?.() === 0 ? join('/run/croft', instance) : join(data, 'run')
  return {
    data,
    instance,
    run,
    lock: join(data, 'croft.lock'),
    controlSocket: join(data, 'croft.sock'),
    apiSocket: join(run, 'api', 'api.sock'),
    state: join(data, 'state.db'),
    notifications: join(data, 'notifications.db'),
    packages: join(data, 'packages'),
    volumes: join(data, 'volumes'),
    snapshots: join(data, 'snapshots'),
    reserve: join(data, 'reserve'),
    staging: join(data, 'staging'),
    layers: join(data, 'layers'),
    uploads: join(data, 'uploads'),
    logs: join(data, 'logs'),
    catalogKey: join(data, 'catalog-key.pem'),
    builds: join(data, 'builds'),
    cache: join(data, 'cache'),
  }
}

export type TunnelPaths = Pick<
  Paths,
  'data' | 'instance' | 'lock' | 'controlSocket' | 'state' | 'logs'
>

/** A tunnel's files have names of their own, so that no command or daemon takes it for a server. */
export function tunnelPathsFor(data: string): TunnelPaths {
  const { instance, logs } = pathsFor(data)
  return {
    data,
    instance,
    lock: join(data, 'tunnel.lock'),
    controlSocket: join(data, 'tunnel.sock'),
    state: join(data, 'tunnel.db'),
    logs,
  }
}
