import { computed, signal } from '@angular/core'
import { CroftError } from '#src/core/error'
import { valueAt, type FormValues } from '#src/core/forms/json'
import { readProblems } from '#src/core/forms/problems'
import { fitUploadLimits, UPLOAD_LIMITS } from '#src/core/forms/upload-limits'
import type { ActionResult } from '#src/package/abi/actions'
import type { Api } from '../../api/api.ts'
import { Form, type Validate } from '../../forms/model/form.ts'
import { enteredIn, filesIn } from '../../forms/model/walk.ts'
import { Operation } from '../../ui/operation.ts'
import type { ActionRequest } from '../actions.ts'
import { t } from './messages.ts'

/** One action, from opening its form to its result. Whatever fails, the form keeps what was typed. */
export class ActionRun {
  readonly #api: Pick<Api, 'call' | 'upload'>
  readonly #request: ActionRequest
  readonly #validate: Validate
  readonly #abandoned = new AbortController()
  readonly #reopened = signal(false)
  readonly #submitted = signal(false)
  #eventId: string | null = null
  #call: Promise<ActionResult | null> | null = null

  readonly hasInput: boolean
  readonly operation = new Operation()
  readonly form = signal<Form | null>(null)
  /** The name of the file that is being sent. */
  readonly sending = signal<string | null>(null)
  /** The server has been asked to run it, and has not answered. */
  readonly underWay = signal(false)
  readonly done = signal(false)
  readonly result = signal<ActionResult | null>(null)

  /** Why the form has not been accepted. */
  readonly failure = computed(() => {
    const form = this.form()
    const isMarked = this.#submitted() && form?.hasProblemIn(form.root)
    return form?.failure() ?? this.operation.error() ?? (isMarked ? t('action.check-fields') : null)
  })

  readonly wouldLoseWork = computed(
    () => !this.done() && (this.underWay() || this.#reopened() || this.form()?.edited() === true),
  )

  constructor(
    api: Pick<Api, 'call' | 'upload'>,
    request: ActionRequest,
    hasInput: boolean,
    validate: Validate,
  ) {
    this.#api = api
    this.#request = request
    this.hasInput = hasInput
    this.#validate = validate
  }

  /** Opens the form, or runs an action that has none. */
  async begin(): Promise<void> {
    await this.operation.run(() => (this.hasInput ? this.#open(this.#prefill()) : this.#run(null)))
  }

  async submit(): Promise<void> {
    const form = this.form()
    if (!form) return
    await this.operation.run(async () => {
      this.#submitted.set(true)
      if (!(await form.confirm())) return
      const input = await this.#sendFiles(form)
      await this.#run(input).catch((error: unknown) => this.#explain(CroftError.from(error), form))
    })
  }

  /** Stops opening and sending. An action that has begun runs on, and its outcome is returned. */
  abandon(): Promise<unknown> | null {
    this.#abandoned.abort()
    return this.underWay() ? this.#call : null
  }

  #prefill(): Record<string, unknown> | undefined {
    return this.#request.task?.input?.set ?? this.#request.prefill
  }

  async #open(given: unknown): Promise<void> {
    const { packageId, actionId } = this.#request
    const params = { packageId, actionId, prefill: this.#prefill() ?? null }
    const opened = await this.#api.call('package.action.get-input', params, this.#options())
    this.form.set(new Form(opened ?? { spec: {}, value: null }, given, this.#validate))
    this.#eventId = opened?.eventId ?? null
  }

  /** An upload is good for one run, even one that fails, so each attempt sends its files anew. */
  async #sendFiles(form: Form): Promise<FormValues> {
    if (!fitUploadLimits(filesIn(form.root).map(({ file }) => file))) {
      throw new CroftError('InvalidRequest', t('action.too-much', UPLOAD_LIMITS))
    }
    const { packageId } = this.#request
    const answer = form.answer(async (file) => {
      const { name } = file
      this.sending.set(name)
      const guid = await this.#api.call('package.action.upload', { packageId, name })
      return this.#api.upload(guid, file, this.#options())
    })
    return answer.finally(() => this.sending.set(null))
  }

  async #run(input: FormValues | null): Promise<void> {
    const { packageId, actionId } = this.#request
    const params = { packageId, actionId, eventId: this.#eventId, input }
    this.#abandoned.signal.throwIfAborted()
    this.underWay.set(true)
    this.#call = this.#api.call('package.action.run', params)
    this.result.set(await this.#call.finally(() => this.underWay.set(false)))
    this.done.set(true)
  }

  async #explain(error: CroftError, form: Form): Promise<void> {
    if (form.refuse(readProblems(valueAt(error.info, 'problems')))) return
    if (!this.#isForgotten(error)) throw error
    // The package was loaded again and its form may differ, so the owner looks before it is sent.
    await this.#open(enteredIn(form.root))
    this.#reopened.set(true)
    throw new CroftError('Action', t('action.reopened'))
  }

  /** No SDK has a code for a form that it has forgotten. Croft's names the call in every language. */
  #isForgotten({ kind, message }: CroftError): boolean {
    const byStart9 =
      message === `getActionInput has not been called for EventID ${this.#eventId ?? ''}`
    const byCroft = message.includes(`"${this.#request.actionId}"`) && message.includes('getInput')
    return kind === 'Action' && (byStart9 || byCroft)
  }

  #options(): { signal: AbortSignal } {
    return { signal: this.#abandoned.signal }
  }
}
