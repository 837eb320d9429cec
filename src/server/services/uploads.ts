import { mkdir, rm, writeFile } from 'node:fs/promises'
import { join, posix } from 'node:path'
import { z } from 'zod'
import { CroftError } from '../../core/error.ts'
import { isFileInfo } from '../../core/forms/json.ts'
import type { FileInfo } from '../../core/forms/spec.ts'
import { fitUploadLimits, UPLOAD_LIMITS } from '../../core/forms/upload-limits.ts'
import { newGuid } from '../../core/ids.ts'
import type { Sandbox } from '../../sandbox/sandbox.ts'
import { t } from './messages.ts'

const INSIDE = '/media/startos/uploads'

/** It becomes the last step of a path. */
export const FileName = z
  .string()
  .refine((name) => /^(?!\.\.?$)[^/\p{Cc}]+$/u.test(name) && Buffer.byteLength(name) <= 255, {
    error: () => t('upload.bad-name'),
  })

interface Upload {
  folder: string
  size: number
  claims: number
  /** Both are set once the file is whole. */
  hash?: string
  expiry?: NodeJS.Timeout
}

/** The files that the owner has sent for the forms of one sandbox, which sees them read-only. */
export class Uploads {
  readonly #folder: string
  readonly #sandbox: Pick<Sandbox, 'mountVolume'>
  /** By their path in the sandbox. */
  readonly #files = new Map<string, Upload>()
  readonly #closed = new AbortController()
  #mounted: Promise<void> | null = null

  constructor(parent: string, sandbox: Pick<Sandbox, 'mountVolume'>) {
    this.#folder = join(parent, newGuid())
    this.#sandbox = sandbox
  }

  /** Stores a file, and returns the value for a file field. `size` is what the sender announced. */
  async receive(
    name: string,
    body: AsyncIterable<Uint8Array>,
    size: number | null,
  ): Promise<FileInfo> {
    const guid = newGuid()
    const path = posix.join(INSIDE, guid, name)
    const upload: Upload = { folder: join(this.#folder, guid), size: size ?? 0, claims: 0 }

    await using undo = new AsyncDisposableStack()
    this.#files.set(path, upload)
    undo.defer(() => this.#discard(path, upload))
    this.#requireRoom()
    await mkdir(upload.folder, { recursive: true })
    await this.#mount()

    const { Blake3Hasher } = await import('@napi-rs/blake-hash')
    const hasher = new Blake3Hasher()
    const chunks = this.#measured(body, upload, (chunk) => hasher.update(chunk))
    await writeFile(join(upload.folder, name), chunks)

    upload.hash = hasher.digest('base64').replace(/=+$/, '')
    const expire = (): void => void this.#discard(path, upload).catch(() => undefined)
    upload.expiry = setTimeout(expire, UPLOAD_LIMITS.minutes * 60_000).unref()
    undo.move()
    return { path, commitment: { hash: upload.hash, size: upload.size } }
  }

  /**
   * Keeps the files that `input` names until the last claim on them is disposed of. Anything else
   * that looks like a file is refused: a caller could otherwise have an action read any of its paths.
   */
  claim(input: unknown): AsyncDisposable {
    const claimed = filesIn(input).map(({ path, commitment }) => {
      const upload = this.#files.get(path)
      if (upload?.hash === commitment.hash && upload.size === commitment.size)
        return { path, upload }
      throw new CroftError('NotFound', t('upload.gone', { minutes: UPLOAD_LIMITS.minutes }))
    })
    for (const { upload } of claimed) {
      clearTimeout(upload.expiry)
      upload.claims++
    }
    return {
      [Symbol.asyncDispose]: async () => {
        for (const { path, upload } of claimed) {
          if (--upload.claims === 0) await this.#discard(path, upload)
        }
      },
    }
  }

  async close(reason: unknown): Promise<void> {
    this.#closed.abort(reason)
    for (const { expiry } of this.#files.values()) clearTimeout(expiry)
    this.#files.clear()
    await rm(this.#folder, { recursive: true, force: true, maxRetries: 3 })
  }

  async *#measured(
    body: AsyncIterable<Uint8Array>,
    upload: Upload,
    onChunk: (chunk: Buffer) => void,
  ): AsyncGenerator<Uint8Array> {
    let received = 0
    for await (const chunk of body) {
      received += chunk.length
      upload.size = Math.max(upload.size, received)
      this.#requireRoom()
      onChunk(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length))
      yield chunk
    }
    upload.size = received
  }

  #requireRoom(): void {
    this.#closed.signal.throwIfAborted()
    requireWithinLimits([...this.#files.values()])
  }

  /** Most packages never take a file, and get no mount. */
  #mount(): Promise<void> {
    const whole = { volumeDir: this.#folder, subpath: null, idmap: [] }
    this.#mounted ??= this.#sandbox
      .mountVolume({ ...whole, location: INSIDE, readonly: true })
      .catch((error: unknown) => {
        this.#mounted = null
        throw error
      })
    return this.#mounted
  }

  async #discard(path: string, { folder, expiry }: Upload): Promise<void> {
    clearTimeout(expiry)
    this.#files.delete(path)
    // An upload that began as the sandbox ended may have made the whole folder again.
    await rm(this.#closed.signal.aborted ? this.#folder : folder, { recursive: true, force: true })
  }
}

export function requireWithinLimits(files: readonly { size: number }[]): void {
  if (fitUploadLimits(files)) return
  throw new CroftError('InvalidRequest', t('upload.too-much', UPLOAD_LIMITS))
}

function filesIn(value: unknown): FileInfo[] {
  if (typeof value !== 'object' || value === null) return []
  const inside = Object.values(value).flatMap(filesIn)
  return isFileInfo(value) ? [value, ...inside] : inside
}
