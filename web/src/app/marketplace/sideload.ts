import { effect, inject, Injectable, signal } from '@angular/core'
import { Router } from '@angular/router'
import type { FullProgress } from '#src/client/index'
import { CroftError } from '#src/core/error'
import type { Inspection } from '#src/server/marketplace/inspect'
import { Api } from '../api/api.ts'
import { Session } from '../session/session.ts'
import { Feedback } from '../ui/feedback.ts'
import { inspectFile } from './inspect-file.ts'
import { installFile, type Choices } from './install-file.ts'
import { t } from './sideload-messages.ts'

const PAGE = '/marketplace/from/file'
const NOT_BEGUN: FullProgress = { overall: null, phases: [] }

/** The file that is being sideloaded. It outlives the page, so that an upload goes on meanwhile. */
@Injectable({ providedIn: 'root' })
export class Sideload {
  readonly #api = inject(Api)
  readonly #feedback = inject(Feedback)
  readonly #router = inject(Router)
  #work = new AbortController()

  readonly file = signal<File | null>(null)
  /** Null until the server has said what the file is. */
  readonly inspection = signal<Inspection | null>(null)
  /** Null unless it is being installed. */
  readonly progress = signal<FullProgress | null>(null)
  readonly error = signal<CroftError | null>(null)

  constructor() {
    const { phase } = inject(Session)
    effect(() => {
      if (phase() === 'signed-out') this.clear()
    })
  }

  async choose([file, ...others]: File[]): Promise<void> {
    if (this.progress()) return this.#feedback.failure(t('sideload.busy'))
    if (!file) return
    this.clear()
    if (others.length > 0) return this.error.set(CroftError.from(t('sideload.only-one')))
    const { signal } = this.#work
    this.file.set(file)
    try {
      this.inspection.set(await inspectFile(this.#api, file, signal))
    } catch (error) {
      if (signal.aborted) return
      const cause = CroftError.from(error).message
      this.file.set(null)
      this.error.set(CroftError.from(t('sideload.refused', { name: file.name, cause })))
    }
  }

  async install(choices: Choices): Promise<void> {
    const [file, inspection] = [this.file(), this.inspection()]
    if (!file || !inspection || this.progress()) return
    this.error.set(null)
    this.progress.set(NOT_BEGUN)
    const { signal } = this.#work
    const onProgress = (progress: FullProgress): void => this.progress.set(progress)
    try {
      const outcome = await installFile(this.#api, file, { ...choices, onProgress, signal })
      if (outcome === 'done') this.#feedback.success(t('sideload.done', inspection))
    } catch (error) {
      if (signal.aborted) return
      this.#hangUp()
      this.error.set(CroftError.from(error))
      if (this.#router.url !== PAGE) this.#feedback.failure(error)
      return
    }
    if (this.#router.url === PAGE) await this.#router.navigate(['/services', inspection.id])
    this.clear()
  }

  /** The file stays chosen. */
  async cancel(): Promise<void> {
    const id = this.inspection()?.id
    this.#hangUp()
    if (id === undefined) return
    // Once the server has the whole file, hanging up is not enough. Before that it knows no install.
    await this.#api.call('package.cancel-install', { id }).catch((error: unknown) => {
      if (CroftError.from(error).kind === 'Network') this.#feedback.failure(error)
    })
  }

  clear(): void {
    this.#hangUp()
    this.file.set(null)
    this.inspection.set(null)
    this.error.set(null)
  }

  #hangUp(): void {
    this.#work.abort()
    this.#work = new AbortController()
    this.progress.set(null)
  }
}
