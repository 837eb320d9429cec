import { computed, signal } from '@angular/core'
import type { ShownForm } from '#src/core/forms/answer'
import { canonical, withValueAt, type FormValues } from '#src/core/forms/json'
import type { FileInfo, FormSpec } from '#src/core/forms/spec'
import type { Problem } from '#src/core/forms/validate'
import { inspectForm } from './inspect.ts'
import { groupOf, type FormNode, type GroupNode } from './nodes.ts'
import { place, type Placed } from './placement.ts'
import { filesIn } from './walk.ts'

export type Validate = (form: ShownForm, values: unknown) => Promise<Problem[]>

/** An open form: its fields, and what is wrong with them. */
export class Form {
  readonly spec: FormSpec
  /** What the package has now. */
  readonly present: unknown
  readonly root: GroupNode
  readonly #validate: Validate
  readonly #first: string
  readonly #found = signal<Placed[]>([])
  readonly #refused = signal<Placed[]>([])
  #checked: FormValues | null = null
  #checking: Promise<void> | null = null

  /** The server's problems hold until their field is changed. */
  readonly #shown = computed(() => [
    ...this.#found().filter(({ node }) => node.touched()),
    ...this.#refused().filter(({ node, value }) => node.value() === value),
  ])

  /** Why the values could not be checked. */
  readonly failure = signal<unknown>(null)
  readonly edited = computed(() => canonical(this.root.value()) !== this.#first)

  /** Throws if the form cannot be shown. `given` is filled in over the present values. */
  constructor(form: { spec: unknown; value: unknown }, given: unknown, validate: Validate) {
    this.spec = inspectForm(form.spec, form.value, given)
    this.present = form.value
    this.root = groupOf(this.spec, { given, present: form.value, isDefault: false })
    this.#first = canonical(this.root.value())
    this.#validate = validate
  }

  /** The first problem that is shown at a field. */
  problemOf(field: FormNode): string | null {
    return this.#shown().find(({ node }) => node === field)?.message ?? null
  }

  /** Whether a problem is shown at `part` or anywhere inside it. */
  hasProblemIn(part: FormNode): boolean {
    return this.#shown().some(({ node, within }) => node === part || within.includes(part))
  }

  /** Resolves once the problems are those of the latest values. */
  check(): Promise<void> {
    this.#checking ??= this.#catchUp()
      .then(
        () => this.failure.set(null),
        (error: unknown) => this.failure.set(error),
      )
      .finally(() => (this.#checking = null))
    return this.#checking
  }

  /** Shows every problem, and opens the parts that they are in. True if there is none. */
  async confirm(): Promise<boolean> {
    await this.check()
    if (this.failure()) return false
    this.#refused.set([])
    reveal(this.#found())
    return this.#found().length === 0
  }

  /** Shows the problems that the server found. True if each has a field of its own. */
  refuse(problems: Problem[]): boolean {
    const placed = problems.map((problem) => place(this.root, problem))
    this.#refused.set(placed)
    reveal(placed)
    return placed.length > 0 && placed.every(({ node }) => node !== this.root)
  }

  /** The values, with what `send` makes of each file in its place. */
  async answer(send: (file: File) => Promise<unknown>): Promise<FormValues> {
    let values: unknown = this.root.value()
    for (const { path, file } of filesIn(this.root)) {
      values = withValueAt(values, path, await send(file))
    }
    return values as FormValues
  }

  async #catchUp(): Promise<void> {
    while (this.#checked !== this.root.value()) {
      const values = this.root.value()
      const shown = { spec: this.spec, value: this.present }
      const [outcome] = await Promise.allSettled([
        this.#validate(shown, await this.answer(standIn)),
      ])
      // The values have changed since, and a problem's path could name another entry by now.
      if (values !== this.root.value()) continue
      if (outcome.status === 'rejected') throw outcome.reason
      const placed = outcome.value.map((problem) => place(this.root, problem))
      // The owner cannot mend a locked value, so whether it will do is the package's to say.
      this.#found.set(placed.filter(({ node }) => !node.locked))
      this.#checked = values
    }
  }
}

function standIn({ name, size }: File): Promise<FileInfo> {
  return Promise.resolve({ path: name, commitment: { hash: '', size } })
}

function reveal(problems: Placed[]): void {
  for (const { node, within } of problems) {
    node.touched.set(true)
    for (const part of [...within, node]) if (part.kind === 'group') part.open.set(true)
  }
}
