import { computed, signal, type Signal, type WritableSignal } from '@angular/core'
import { PLAIN_FIELDS } from '#src/core/forms/attributes'
import { completeField, variantValues } from '#src/core/forms/complete'
import { canonical, isList, valueAt, type FormValues } from '#src/core/forms/json'
import { disableAll, isFixed, type Before } from '#src/core/forms/locks'
import { getDefaultString } from '#src/core/forms/random'
import type * as Spec from '#src/core/forms/spec'

/** What a field starts from. `given` takes the place of the present value, as a task's does. */
export interface Seed extends Before {
  given: unknown
}

export type LeafField = Exclude<Spec.FieldSpec, { type: 'object' | 'list' | 'union' }>

export type FormNode = LeafNode | GroupNode | ListNode | UnionNode

const BLANK: Seed = { given: undefined, present: undefined, isDefault: false }

let nodeCount = 0

/** A field on the page. It keeps its identity, and so its state, when its entry moves. */
abstract class BaseNode<Field extends Spec.FieldSpec> {
  /** For elements that refer to one another. */
  readonly id = `field-${++nodeCount}`
  readonly field: Field
  /** It could be set once, and has been. */
  readonly fixed: boolean
  readonly locked: boolean
  /** Its problems are shown from then on. */
  readonly touched = signal(false)
  abstract readonly value: Signal<unknown>
  /** It departs from what the package has now, so its warning is due. */
  abstract readonly changed: Signal<boolean>

  constructor(field: Field, seed: Seed) {
    const disabled = valueAt(field, 'disabled')
    this.field = field
    this.fixed = isFixed(field, seed)
    this.locked = this.fixed || (Boolean(disabled) && !isList(disabled))
  }

  /** What the field holds unless the owner or a task changes it. A secret is drawn only once. */
  protected usualOf(value: Signal<unknown>, { given, present }: Seed): unknown {
    return given === undefined ? value() : completeField(this.field, undefined, present)
  }
}

/** The value of a file field is the browser's `File` until it is sent. */
export class LeafNode<Field extends LeafField = LeafField> extends BaseNode<Field> {
  readonly kind = 'leaf'
  readonly value: WritableSignal<unknown>
  readonly usual: unknown
  readonly changed = computed(() => differ(this.value(), this.usual))

  constructor(field: Field, seed: Seed) {
    super(field, seed)
    this.value = signal(completeField(field, seed.given, seed.present))
    this.usual = this.usualOf(this.value, seed)
  }
}

/** An object, an entry of a list of objects, a variant, or the whole form. */
export class GroupNode extends BaseNode<Spec.ObjectField> {
  readonly kind = 'group'
  readonly children: ReadonlyMap<string, FormNode>
  readonly nodes: readonly FormNode[]
  readonly value: Signal<FormValues>
  readonly changed: Signal<boolean>
  readonly open: WritableSignal<boolean>

  constructor(field: Spec.ObjectField, seed: Seed) {
    super(field, seed)
    const children = Object.entries(field.spec).map(([key, inner]) => {
      const from = { given: valueAt(seed.given, key), present: valueAt(seed.present, key) }
      return [key, nodeFor(inner, { ...seed, ...from })] as const
    })
    this.children = new Map(children)
    this.nodes = [...this.children.values()]
    this.value = computed(() =>
      Object.fromEntries(children.map(([key, child]) => [key, child.value()])),
    )
    this.changed = computed(() => children.some(([, child]) => child.changed()))
    // What a task has filled in is in sight from the start.
    this.open = signal(this.changed())
  }
}

export type Entry = GroupNode | LeafNode<Spec.TextField>

export class ListNode extends BaseNode<Spec.ListField> {
  readonly kind = 'list'
  readonly entries: WritableSignal<readonly Entry[]>
  readonly value = computed(() => this.entries().map((entry) => entry.value()))
  readonly usual: unknown
  readonly changed = computed(() => differ(this.value(), this.usual))

  constructor(field: Spec.ListField, seed: Seed) {
    super(field, seed)
    this.entries = signal(this.#seeds(seed).map((entry) => this.#entry(entry)))
    this.usual = this.usualOf(this.value, seed)
  }

  add(): Entry {
    const entry = this.#entry(BLANK)
    if (entry.kind === 'group') entry.open.set(true)
    this.#change((entries) => [...entries, entry])
    return entry
  }

  remove(entry: Entry): void {
    this.#change((entries) => entries.filter((other) => other !== entry))
  }

  move(entry: Entry, by: -1 | 1): void {
    const to = this.entries().indexOf(entry) + by
    if (to < 0) return
    this.#change((entries) => entries.filter((other) => other !== entry).toSpliced(to, 0, entry))
  }

  #change(next: (entries: readonly Entry[]) => Entry[]): void {
    this.entries.update(next)
    this.touched.set(true)
  }

  #seeds({ given, present, isDefault }: Seed): Seed[] {
    if (isList(given)) return given.map((entry) => ({ ...BLANK, given: entry }))
    if (isList(present)) return present.map((entry) => ({ ...BLANK, present: entry, isDefault }))
    return this.field.default.map((entry) => ({
      ...BLANK,
      present:
        this.field.spec.type === 'text' ? getDefaultString(entry as Spec.DefaultString) : entry,
      isDefault: true,
    }))
  }

  #entry(seed: Seed): Entry {
    const { name, spec: item, disabled } = this.field
    if (item.type === 'object') {
      return groupOf(disabled ? disableAll(item.spec, disabled) : item.spec, seed)
    }
    const text = { ...PLAIN_FIELDS.text, ...item, name, disabled, required: true, default: '' }
    return new LeafNode(text, seed)
  }
}

export class UnionNode extends BaseNode<Spec.UnionField> {
  readonly kind = 'union'
  readonly selection: WritableSignal<unknown>
  /** All of them stay, so that what was typed for one is there again when it is chosen again. */
  readonly #variants: ReadonlyMap<unknown, GroupNode>
  readonly variant = computed(() => this.#variants.get(this.selection()))
  readonly value = computed(() => ({ selection: this.selection(), value: this.variant()?.value() }))
  readonly usual: unknown
  /** Another variant is chosen. The fields of a variant have warnings of their own. */
  readonly changed = computed(() => this.selection() !== this.usual)

  constructor(field: Spec.UnionField, seed: Seed) {
    super(field, seed)
    this.usual = valueAt(seed.present, 'selection') ?? field.default
    const selection = valueAt(seed.given, 'selection') ?? this.usual
    const variants = Object.entries(field.variants).map(([key, { spec }]) => {
      const given = key === selection ? valueAt(seed.given, 'value') : undefined
      const present = variantValues(seed.present, key)
      return [key, groupOf(spec, { ...seed, given, present })] as const
    })
    this.#variants = new Map(variants)
    this.selection = signal(selection)
  }
}

export function groupOf(spec: Spec.FormSpec, seed: Seed): GroupNode {
  return new GroupNode({ ...PLAIN_FIELDS.object, spec }, seed)
}

function nodeFor(field: Spec.FieldSpec, seed: Seed): FormNode {
  if (field.type === 'list') return new ListNode(field, seed)
  if (field.type === 'union') return new UnionNode(field, seed)
  return field.type === 'object' ? new GroupNode(field, seed) : new LeafNode(field, seed)
}

function differ(a: unknown, b: unknown): boolean {
  return canonical(a) !== canonical(b)
}
