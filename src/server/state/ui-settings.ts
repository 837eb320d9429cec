import { CroftError } from '../../core/error.ts'
import { childOf, isRecord } from '../../sync/state/json.ts'
import { parsePointer, toPointer } from '../../sync/state/pointer.ts'
import type { CommonStore } from '../api/common.ts'
import { t } from './messages.ts'

/** Bytes of JSON. Every client downloads all of it. */
export const MAX_UI_SETTINGS = 256 * 1024

/** Writes `value` at a pointer relative to `/public/ui`, making the objects that lead to it. */
export function putUiSetting(store: CommonStore, pointer: string, value: unknown): Promise<void> {
  const path = parsePointer(pointer)
  return store.update((state) => {
    const ui = replaced(store.state.public.ui, path, 0, value)
    if (!isRecord(ui)) throw notAnObject([])
    if (Buffer.byteLength(JSON.stringify(ui)) > MAX_UI_SETTINGS) {
      throw new CroftError('InvalidRequest', t('state.ui-too-large', { limit: MAX_UI_SETTINGS }))
    }
    state.public.ui = ui
  })
}

function replaced(node: unknown, path: string[], depth: number, value: unknown): unknown {
  const key = path[depth]
  if (key === undefined) return value
  const parent = node ?? {}
  if (!isRecord(parent)) throw notAnObject(path.slice(0, depth))
  return { ...parent, [key]: replaced(childOf(parent, key), path, depth + 1, value) }
}

function notAnObject(path: string[]): CroftError {
  const pointer = toPointer(['public', 'ui', ...path])
  return new CroftError('InvalidRequest', t('state.ui-not-object', { pointer }))
}
