import { chmod, lchown, mkdir, symlink, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'

/** Writes a new tree of files that one user owns and all can read, whatever our umask is. */
export class Tree {
  readonly root: string
  readonly #owner: number
  readonly #folders = new Set(['/'])

  /** `root` exists, and nobody else can write to it yet. Paths are absolute within it. */
  constructor(root: string, owner: number) {
    this.root = root
    this.#owner = owner
  }

  async folder(path: string, mode = 0o755): Promise<string> {
    if (this.#folders.has(path)) return join(this.root, path)
    this.#folders.add(path)
    return this.#make(path, mkdir, mode)
  }

  file(path: string, content: string | Uint8Array = '', mode = 0o644): Promise<string> {
    return this.#make(path, (file) => writeFile(file, content), mode)
  }

  link(path: string, target: string): Promise<string> {
    return this.#make(path, (link) => symlink(target, link), null)
  }

  async #make(
    path: string,
    make: (onHost: string) => Promise<unknown>,
    mode: number | null,
  ): Promise<string> {
    await this.folder(dirname(path))
    const onHost = join(this.root, path)
    await make(onHost)
    await lchown(onHost, this.#owner, this.#owner)
    if (mode !== null) await chmod(onHost, mode)
    return onHost
  }
}
