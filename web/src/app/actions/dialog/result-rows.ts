import type { ActionResult } from '#src/package/abi/actions'

type Shown = NonNullable<Extract<ActionResult, { version: '1' }>['result']>
type Member = Extract<Shown, { type: 'group' }>['value'][number]

/** A value, or the heading of a group. */
export interface ResultRow {
  name: string
  description: string | null
  /** How many groups it is in. */
  depth: number
  single: Extract<Shown, { type: 'single' }> | null
}

/** A result of either version as one list, so that a long one can be shown a part at a time. */
export function rowsOf(result: ActionResult): ResultRow[] {
  const unnamed = { name: '', description: null, depth: 0 }
  if (result.version === '0') {
    const { value, copyable, qr } = result
    if (value === null) return []
    return [{ ...unnamed, single: { type: 'single', value, copyable, qr, masked: false } }]
  }
  const shown = result.result
  if (shown?.type === 'single') return [{ ...unnamed, single: shown }]
  return flatten(shown?.value ?? [], 0)
}

function flatten(members: Member[], depth: number): ResultRow[] {
  return members.flatMap((member) => {
    const row = { name: member.name, description: member.description, depth }
    if (member.type === 'single') return [{ ...row, single: member }]
    return [{ ...row, single: null }, ...flatten(member.value, depth + 1)]
  })
}
