import { withoutUndefined, type Path } from '#src/core/forms/json'
import type { FormNode } from './nodes.ts'

/** The fields that are shown inside `node`, each with the step that leads to it. */
function childrenOf(node: FormNode): [string | number, FormNode][] {
  if (node.kind === 'list') return [...node.entries().entries()]
  if (node.kind === 'group') {
    return [...node.children].filter(([, { field }]) => field.type !== 'hidden')
  }
  const variant = node.kind === 'union' && node.variant()
  return variant ? [['value', variant]] : []
}

/** The fields from `root` toward the end of `path`, as far as they are shown. */
export function trailTo(root: FormNode, [step, ...rest]: Path): FormNode[] {
  const [, next] = childrenOf(root).find(([key]) => String(key) === String(step)) ?? []
  return next && step !== undefined ? [root, ...trailTo(next, rest)] : [root]
}

/** The files that are chosen in the fields that will be sent. */
export function filesIn(node: FormNode, path: Path = []): { path: Path; file: File }[] {
  const value = node.value()
  if (value instanceof File) return [{ path, file: value }]
  return childrenOf(node).flatMap(([step, child]) => filesIn(child, [...path, step]))
}

/** The values that are the owner's to choose. The others are the package's to fill in again. */
export function enteredIn(node: FormNode): unknown {
  if (node.kind === 'group') {
    const entries = childrenOf(node).map(([key, child]) => [key, enteredIn(child)] as const)
    return withoutUndefined(Object.fromEntries(entries))
  }
  if (node.kind === 'union') {
    const variant = node.variant()
    const selection = node.locked ? undefined : node.selection()
    return withoutUndefined({ selection, value: variant && enteredIn(variant) })
  }
  return node.locked ? undefined : node.value()
}
