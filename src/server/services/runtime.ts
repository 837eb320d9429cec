import { z } from 'zod'
import { untilAborted } from '../../core/abort.ts'
import { CroftError } from '../../core/error.ts'
import { ActionInput, ActionResult, type FormValue } from '../../package/abi/actions.ts'
import type { Progress } from '../../package/abi/progress.ts'
import type { PackageFile } from '../../package/package-file.ts'
import { AgentLink, type CallOptions, type EffectRequest } from '../../sandbox/agent/link.ts'
import type { InitKind } from '../../sandbox/agent/protocol.ts'
import type { Sandbox } from '../../sandbox/sandbox.ts'
import { t } from './messages.ts'
import type { Parts } from './parts.ts'
import { Uploads } from './uploads.ts'
import { Watchdog } from './watchdog.ts'

const SECOND = 1000
const MINUTE = 60 * SECOND

/** How long each procedure may take while it shows signs of work. */
const LIMITS = { load: MINUTE, init: 360 * MINUTE, main: 360 * MINUTE, stop: 30 * MINUTE }
const STALL_LIMIT = 30 * SECOND
const GET_INPUT_LIMIT = 30 * SECOND
const RUN_LIMIT = 120 * SECOND

export interface InitOptions {
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
  /** Called before `init`. What it gives is disposed of when that has ended. */
  prepare?: (runtime: Runtime) => Promise<AsyncDisposable>
}

interface RunRequest {
  actionId: string
  eventId: string
  input: FormValue | null
}

/**
 * One package file, loaded in one sandbox. When a procedure ends in a way that leaves the package in
 * an unknown condition, the runtime is lost: `lost` aborts, and all that remains is to destroy it.
 */
export class Runtime {
  readonly id: string
  readonly file: PackageFile
  readonly sandbox: Sandbox
  readonly uploads: Uploads
  initialized = false
  running = false
  /** Set while `init` runs for an install or an update. */
  onProgress: InitOptions['onProgress']
  onBackupProgress: InitOptions['onProgress']
  /** An uninstall clears the data version, but data that is kept must keep its version too. */
  keepsDataVersion = false

  readonly #link: AgentLink
  readonly #lost = new AbortController()
  readonly #effects = new Set<Promise<unknown>>()
  readonly #runs = new Set<{ actionId: string }>()

  private constructor(file: PackageFile, sandbox: Sandbox, link: AgentLink, uploads: Uploads) {
    this.id = file.manifest.id
    this.file = file
    this.sandbox = sandbox
    this.uploads = uploads
    this.#link = link
    void sandbox.exited.then(() => {
      this.#lost.abort(new CroftError('Lxc', t('service.crashed', { id: this.id })))
    })
  }

  /** Serves the agent of a sandbox that is new, or that an earlier daemon left running. */
  static async connect(parts: Parts, file: PackageFile, sandbox: Sandbox): Promise<Runtime> {
    const link = await AgentLink.listen({
      socketDir: sandbox.socketDir,
      log: parts.log.child({ id: file.manifest.id }),
      onEffect: (request: EffectRequest) => runtime.#track(parts.onEffect(runtime, request)),
    })
    const uploads = new Uploads(parts.paths.uploads, sandbox)
    const runtime: Runtime = new Runtime(file, sandbox, link, uploads)
    return runtime
  }

  get lost(): AbortSignal {
    return this.#lost.signal
  }

  /** Learns what the agent was doing for an earlier daemon, whose start or stop may be under way. */
  async resume(signal: AbortSignal): Promise<void> {
    const status = await this.#supervise('main', (call) => this.#link.ready(call), signal)
    this.initialized = status.initialized
    this.running = status.main === 'running'
  }

  /** Fails unless the bundle is loaded and its process answers. */
  async probe(signal?: AbortSignal): Promise<void> {
    await this.#supervise('load', (call) => this.#link.ready(call), signal)
  }

  async init(kind: InitKind, { signal, onProgress, prepare }: InitOptions): Promise<void> {
    await this.probe(signal)
    await using _prepared = await prepare?.(this)
    this.onProgress = onProgress
    try {
      await this.#supervise('init', (call) => this.#link.init(kind, call), signal)
      this.initialized = true
    } finally {
      this.onProgress = undefined
    }
  }

  /** A `main` that throws has cleaned up after itself, and may be tried again. */
  async start(signal: AbortSignal): Promise<void> {
    const thrown = await this.#supervise(
      'main',
      (call) => this.#link.start(call).then(() => null, keepThrown),
      signal,
    )
    if (thrown) throw thrown
    this.running = true
  }

  async stop(): Promise<void> {
    if (!this.running) return
    // Daemons count as signs of work, so an agent that is stuck would hold the stop to its limit.
    await this.probe()
    await this.#supervise('stop', (call) => this.#link.stop(call))
    this.running = false
  }

  async uninit(target: string | null, signal?: AbortSignal): Promise<void> {
    this.initialized = false
    await this.#supervise('init', (call) => this.#link.uninit(target, call), signal)
  }

  /** Like `main`, a `createBackup` that throws has cleaned up after itself. */
  async createBackup(eventId: string, { signal, onProgress }: InitOptions): Promise<void> {
    this.onBackupProgress = onProgress
    const thrown = await this.#supervise(
      'init',
      (call) => this.#link.createBackup(call, eventId).then(() => null, keepThrown),
      signal,
    ).finally(() => (this.onBackupProgress = undefined))
    if (thrown) throw thrown
  }

  async getActionInput(
    request: { actionId: string; eventId: string; prefill: FormValue | null },
    signal?: AbortSignal,
  ): Promise<ActionInput | null> {
    const form = await this.#link.getActionInput(request, { timeout: GET_INPUT_LIMIT, signal })
    return parseAnswer(ActionInput, form, request.actionId)
  }

  async runAction(request: RunRequest): Promise<ActionResult | null> {
    // Nothing can stop an action. The limit ends only the caller's wait for it.
    this.#runs.add(request)
    const run = this.#runWithFiles(request).finally(() => this.#runs.delete(request))
    const expiry = new AbortController()
    const timer = setTimeout(() => expiry.abort(this.#overdue(request.actionId)), RUN_LIMIT)
    const result = await untilAborted(run, expiry.signal).finally(() => clearTimeout(timer))
    return parseAnswer(ActionResult, result, request.actionId)
  }

  /** Refuses while an action runs on that its caller has given up on. */
  requireNoAction(): void {
    const [run] = this.#runs
    if (run) throw this.#overdue(run.actionId)
  }

  /** Once this has returned, nothing that the package asked for can still take effect. */
  async destroy(): Promise<void> {
    await this.#hangUp()
    await this.sandbox.destroy()
    await Promise.allSettled(this.#effects)
  }

  /** Leaves the sandbox running, for the next daemon. */
  async detach(): Promise<void> {
    await this.#hangUp()
    await Promise.allSettled(this.#effects)
    this.sandbox.detach()
  }

  async #runWithFiles(request: RunRequest): Promise<unknown> {
    // The caller lets go of them when it gives up waiting, and the action may still need them.
    await using _files = this.uploads.claim(request.input)
    return await this.#link.runAction(request, { timeout: Infinity })
  }

  async #hangUp(): Promise<void> {
    this.#lost.abort(new CroftError('Lxc', t('service.not-ready', { id: this.id })))
    await this.#link.close()
    // A file that cannot be removed must not keep a sandbox alive. The next daemon tries again.
    await this.uploads.close(this.lost.reason).catch(() => undefined)
  }

  #overdue(action: string): CroftError {
    const facts = { id: this.id, action, seconds: RUN_LIMIT / SECOND }
    return new CroftError('Timeout', t('action.still-running', facts))
  }

  #track(effect: Promise<unknown>): Promise<unknown> {
    this.#effects.add(effect)
    return effect.finally(() => this.#effects.delete(effect))
  }

  async #supervise<T>(
    step: keyof typeof LIMITS,
    call: (options: CallOptions) => Promise<T>,
    signal?: AbortSignal,
  ): Promise<T> {
    using watchdog = new Watchdog({
      id: this.id,
      limit: LIMITS[step],
      stallLimit: STALL_LIMIT,
      activity: () => this.sandbox.activity(),
    })
    try {
      const signals = [this.lost, watchdog.signal, ...(signal ? [signal] : [])]
      return await call({ timeout: Infinity, signal: AbortSignal.any(signals) })
    } catch (error) {
      this.#lost.abort(error)
      throw error
    }
  }
}

function keepThrown(error: unknown): CroftError {
  if (error instanceof CroftError && error.kind === 'Javascript') return error
  throw error
}

function parseAnswer<T>(schema: z.ZodType<T>, answer: unknown, action: string): T | null {
  const parsed = schema.nullish().safeParse(answer)
  if (parsed.success) return parsed.data ?? null
  const problem = z.prettifyError(parsed.error)
  throw new CroftError('Action', t('action.malformed-answer', { action, problem }))
}
