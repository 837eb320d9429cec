import type { FullProgress, Progress } from '../../package/abi/progress.ts'
import { t } from './messages.ts'

/** `health` joins the others when it begins, since only a service that was healthy has it. */
type Phase = 'build' | 'receive' | 'prepare' | 'init' | 'health'

/** How far an install has come, from making or receiving the file to a healthy service. */
export class InstallProgress {
  readonly #phases = new Map<Phase, Progress>()
  readonly #listeners = new Set<() => void>()
  #ended = false

  /** `build` is for a package that the server has to pack, `receive` for a file that it lacks. */
  constructor({ build = false, receive = true } = {}) {
    if (build) this.#phases.set('build', null)
    if (receive) this.#phases.set('receive', null)
    this.#phases.set('prepare', null).set('init', null)
  }

  get ended(): boolean {
    return this.#ended
  }

  get value(): FullProgress {
    const phases = Array.from(this.#phases, ([phase, progress]) => ({
      name: t(`install.phase.${phase}`),
      progress,
    }))
    const done = phases.filter(({ progress }) => progress === true).length
    const total = phases.length
    return { overall: done === total || { done, total, units: 'steps' }, phases }
  }

  set(phase: Phase, progress: Progress): void {
    this.#phases.set(phase, progress)
    for (const listener of this.#listeners) listener()
  }

  /** Whether it went well or not, nothing more will happen. */
  end(): void {
    this.#ended = true
    for (const listener of this.#listeners) listener()
  }

  onChange(listener: () => void): Disposable {
    this.#listeners.add(listener)
    return { [Symbol.dispose]: () => this.#listeners.delete(listener) }
  }
}
