import { CroftError } from '#src/core/error'
import type { ShownForm } from '#src/core/forms/answer'
import type { Problem } from '#src/core/forms/validate'
import { currentLocale, type Locale } from '#src/core/i18n/locale'
import { t } from '../messages.ts'
import { allowOwnWorkers } from './worker-policy.ts'

const MAX_SECONDS = 3

export interface Question {
  form: ShownForm
  values: unknown
  locale: Locale
}

export type Reply =
  { type: 'begun' } | { type: 'done'; problems: Problem[] } | { type: 'failed'; message: string }

/**
 * Validates in a worker. A package's pattern can take years over some texts, and a page has no
 * other way to stop a regular expression.
 */
export class Validator {
  #worker: Worker | null = null
  #turn: Promise<unknown> = Promise.resolve()
  #closed = false

  readonly validate = (form: ShownForm, values: unknown): Promise<Problem[]> => {
    const answer = this.#turn.then(() => this.#ask({ form, values, locale: currentLocale() }))
    this.#turn = answer.catch(() => undefined)
    return answer
  }

  close(): void {
    this.#closed = true
    this.#stop()
  }

  async #ask(question: Question): Promise<Problem[]> {
    if (this.#closed) throw new CroftError('Cancelled', t('form.no-validator'))
    allowOwnWorkers()
    this.#worker ??= new Worker(new URL('./validator.worker', import.meta.url), { type: 'module' })
    const { promise, resolve, reject } = Promise.withResolvers<Problem[]>()
    const giveUp = (error: CroftError): void => {
      this.#stop()
      reject(error)
    }
    const expire = (): void => {
      giveUp(new CroftError('Timeout', t('form.slow-rules', { seconds: MAX_SECONDS })))
    }
    let timer: ReturnType<typeof setTimeout> | undefined
    this.#worker.onerror = () => giveUp(new CroftError('Network', t('form.no-validator')))
    this.#worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      // The time that a slow connection takes to load the worker is not the package's.
      if (data.type === 'begun') timer = setTimeout(expire, MAX_SECONDS * 1000)
      else if (data.type === 'done') resolve(data.problems)
      else reject(new CroftError('Deserialization', data.message))
    }
    this.#worker.postMessage(question)
    return promise.finally(() => clearTimeout(timer))
  }

  #stop(): void {
    this.#worker?.terminate()
    this.#worker = null
  }
}
