import type { Readable, Writable } from 'node:stream'
import type { PackageContents } from '../package/contents.ts'

/** Which of the host's optional devices a package asked for. */
export interface DeviceFlags {
  gpu: boolean
  fuse: boolean
  tun: boolean
}

/** The limits that can be changed while a sandbox runs. */
export interface Quota {
  /** In bytes. */
  memory: number
  /** Cores' worth of processor time, or null for all there is. */
  cpus: number | null
}

export interface Limits {
  /** In bytes. */
  memory: number
  cpus?: number | null
  /** Processes and threads. */
  pids: number
}

export interface SandboxSpec {
  id: string
  /** A small integer that no other sandbox of this server has. The id range derives from it. */
  slot: number
  contents: PackageContents
  /** The host's folder for each volume id. They must exist. */
  volumes: Record<string, string>
  logDir: string
  nameserver: string
  lang: string
  devices: DeviceFlags
  /** In place of the defaults. */
  limits?: Partial<Limits>
  /** Sets up the network of the process `pid`, before any code of the package runs. */
  connect(pid: number): Promise<void>
}

/** `range` ids that start at `fromId` on disk are seen as starting at `toId`. */
export interface IdMapping {
  fromId: number
  toId: number
  range: number
}

/** A folder of some package's volume, to appear at `location` in the sandbox. */
export interface VolumeMount {
  location: string
  volumeDir: string
  subpath: string | null
  readonly: boolean
  idmap: readonly IdMapping[]
}

/** A part of the sandbox's own volumes or assets, with other owners. Both paths are the sandbox's. */
export interface OwnMount {
  source: string
  target: string
  file: boolean
  idmap: readonly IdMapping[]
}

export interface SubcontainerInfo {
  guid: string
  name: string
  imageId: string
}

export interface TerminalSize {
  rows: number
  cols: number
}

export interface ExecRequest {
  guid: string
  command: readonly string[]
  /** A name or number, optionally with `:group`. By default, the image's user. */
  user?: string | null
  terminal: TerminalSize | null
}

/** A command in a subcontainer. It is killed if the daemon goes away. */
export interface Execution {
  stdin: Writable
  stdout: Readable
  /** With a terminal, all that the command prints comes through `stdout`. */
  stderr: Readable
  resize(size: TerminalSize): void
  kill(signal: NodeJS.Signals | number): void
  /** The exit code, or 128 plus the signal, once the output has been read. Never rejects. */
  exit: Promise<number>
}

export interface Usage {
  /** In bytes, like the limit. */
  memory: number
  memoryLimit: number
  /** Seconds of processor time since the sandbox began. */
  cpuTime: number
}

export interface Activity {
  /** Whether any process runs besides the agent and the idle leaders of subcontainers. */
  busy: boolean
  /** Bytes that the agent has read and written so far. */
  io: number
}
