import { t as core } from '#src/core/forms/messages'
import type { ObjectItem, UniqueBy } from '#src/core/forms/spec'
import type { Problem } from '#src/core/forms/validate'
import { own } from '#src/core/own'
import { t } from '../messages.ts'
import type { FormNode } from './nodes.ts'
import { trailTo } from './walk.ts'

/** A problem at the field that shows it. */
export interface Placed {
  node: FormNode
  /** The parts of the form that it is in. */
  within: FormNode[]
  message: string
  /** What the field held when the problem was found. */
  value: unknown
}

/** A problem of a hidden or unknown field goes to the nearest part that is shown. */
export function place(root: FormNode, { path, message }: Problem): Placed {
  const within = trailTo(root, path)
  const node = within.pop() ?? root
  const rest = path.slice(within.length)
  const reworded = reword(node, within.at(-1), rest.join('.'), message)
  return { node, within, message: reworded, value: node.value() }
}

/** Some messages name keys and paths, which a page does not show. */
function reword(node: FormNode, parent: FormNode | undefined, rest: string, message: string) {
  if (node.kind === 'union' && rest === 'selection') return core('form.required')
  if (rest) return `${rest}: ${message}`
  const item = parent?.kind === 'list' && parent.field.spec
  if (!item || item.type !== 'object' || item.uniqueBy === null) return message
  return t('form.repeated', { fields: uniqueNames(item) })
}

function uniqueNames({ spec, uniqueBy }: ObjectItem): string {
  const names = keysOf(uniqueBy).map((key) => {
    const field = own(spec, key)
    return field && 'name' in field ? field.name : key
  })
  return [...new Set(names)].join(', ')
}

function keysOf(uniqueBy: UniqueBy): string[] {
  if (uniqueBy === null) return []
  if (typeof uniqueBy === 'string') return [uniqueBy]
  return ('any' in uniqueBy ? uniqueBy.any : uniqueBy.all).flatMap(keysOf)
}
