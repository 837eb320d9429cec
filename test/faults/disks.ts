import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { makeQuickRepository } from '../backup/jobs.ts'
import type { Namespace } from '../support/namespace.ts'

/** `fallocate` stops some blocks short of the end, and a writer that fails may give some back. */
const FILL = `
  free() { stat --file-system --format=%a "$1"; }
  for attempt in $(seq 20); do
    blocks=$(free "$1")
    [ "$blocks" -le 512 ] || fallocate --length $(((blocks - 512) * 4096)) "$1/filler"
    dd if=/dev/zero of="$1/filler" bs=4096 oflag=append conv=notrunc,fsync 2>/dev/null
    while dd if=/dev/zero of="$1/filler" bs=4096 count=1 oflag=append conv=notrunc,fsync 2>/dev/null; do :; done
    [ "$(free "$1")" -gt 1 ] || exit 0
  done
  echo "The disk did not stay full" >&2
  exit 1`

/** A small file system that only one test host has. */
export class Disk {
  readonly path: string
  readonly #namespace: Namespace

  private constructor(namespace: Namespace, path: string) {
    this.path = path
    this.#namespace = namespace
  }

  static async inMemory(namespace: Namespace, path: string, size: string): Promise<Disk> {
    mkdirSync(path)
    await namespace.run(['mount', '-t', 'tmpfs', '-o', `size=${size}`, 'memory', path])
    return new Disk(namespace, path)
  }

  /** It keeps no blocks back for root. Its image is in memory, so syncing waits for nobody else. */
  static async ext4(namespace: Namespace, path: string, size: string): Promise<Disk> {
    const image = join((await Disk.inMemory(namespace, `${path}-image`, size)).path, 'ext4')
    mkdirSync(path)
    await namespace.run(['mkfs.ext4', '-q', '-m', '0', '-b', '4096', image, size])
    await namespace.run(['mount', '-o', 'loop', image, path])
    await namespace.run(['rmdir', join(path, 'lost+found')])
    return new Disk(namespace, path)
  }

  async fill(): Promise<void> {
    await this.#namespace.run(['sh', '-c', FILL, 'sh', this.path])
  }

  async makeRoom(): Promise<void> {
    await this.#namespace.run(['sh', '-c', 'rm "$1/filler" && sync -f "$1"', 'sh', this.path])
  }
}

/** A backup drive, with a repository that starts empty. */
export class Drive {
  readonly disk: Disk
  readonly mountPoint: string
  /** The target's path, for the server. */
  readonly target: string
  /** The same folder for the test, whether or not the drive is mounted. */
  readonly repository: string
  readonly #namespace: Namespace

  private constructor(namespace: Namespace, disk: Disk, mountPoint: string) {
    this.disk = disk
    this.mountPoint = mountPoint
    this.target = join(mountPoint, 'backups')
    this.repository = namespace.reach(join(disk.path, 'backups'))
    this.#namespace = namespace
  }

  static async create(namespace: Namespace, mountPoint: string): Promise<Drive> {
    const disk = await Disk.inMemory(namespace, `${mountPoint}-medium`, '256M')
    const drive = new Drive(namespace, disk, mountPoint)
    makeQuickRepository(drive.repository)
    mkdirSync(mountPoint)
    await drive.mount()
    return drive
  }

  /** All drives have the same key, so one can take on the points of another. */
  copyFrom(repository: string): void {
    cpSync(repository, this.repository, { recursive: true })
  }

  list(folder: 'data' | 'locks' | 'snapshots'): string[] {
    return readdirSync(join(this.repository, folder), { recursive: true, encoding: 'utf8' })
  }

  async mount(): Promise<void> {
    await this.#namespace.run(['mount', '--bind', this.disk.path, this.mountPoint])
  }

  async unmount(): Promise<void> {
    await this.#namespace.run(['umount', '--lazy', this.mountPoint])
  }

  /** Takes everything out of the target's folder, and keeps it for `putBack`. */
  empty(): void {
    mkdirSync(this.#aside)
    for (const name of readdirSync(this.repository)) {
      renameSync(join(this.repository, name), join(this.#aside, name))
    }
  }

  remove(): void {
    this.empty()
    rmSync(this.repository, { recursive: true, maxRetries: 5 })
  }

  /** Whatever was written to the folder in the meantime was in no repository, and is dropped. */
  putBack(): void {
    if (existsSync(this.repository)) rmSync(this.repository, { recursive: true })
    renameSync(this.#aside, this.repository)
  }

  get #aside(): string {
    return `${this.repository}-aside`
  }
}
