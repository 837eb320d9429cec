import { CroftError } from '../../../core/error.ts'
import { entryOf, installedEntryOf } from '../../services/state.ts'
import type { State } from '../../state/model.ts'
import { t } from './messages.ts'
import { accessOf } from './peers.ts'

interface Reach {
  id: string
  lan?: boolean | undefined
  internet?: boolean | undefined
}

interface Access {
  from: string
  to: string
  allowed: boolean
}

export function setIsolation(draft: State, { id, lan, internet }: Reach): void {
  const { isolation } = entryOf(draft, id)
  isolation.lan = lan ?? isolation.lan
  isolation.internet = internet ?? isolation.internet
}

export function setAccess(draft: State, { from, to, allowed }: Access): void {
  const entry = entryOf(draft, from)
  // One that is on its way out would leave the allowance to the next package with its id.
  if (allowed) installedEntryOf(draft, to)
  else entryOf(draft, to)
  if (from === to) throw new CroftError('InvalidRequest', t('isolation.itself', { id: from }))
  // To succeed would tell the owner that a way is shut which stays open.
  if (!allowed && accessOf(entry, to) === 'dependency') {
    throw new CroftError('InvalidRequest', t('isolation.dependency', { from, to }))
  }
  const others = entry.isolation.allowed.filter((id) => id !== to)
  entry.isolation.allowed = allowed ? [...others, to].toSorted() : others
}

/** A later package with this id may be anyone's, and must not inherit what was allowed. */
export function forgetAccessTo(draft: State, id: string): void {
  const earlier = Object.values(draft.private.services.packages).flatMap(({ intent, rollback }) => [
    (intent?.kind === 'install' && intent.previous) || [],
    rollback?.entry ?? [],
  ])
  for (const { isolation } of [...Object.values(draft.public.packageData), ...earlier.flat()]) {
    if (!isolation.allowed.includes(id)) continue
    isolation.allowed = isolation.allowed.filter((other) => other !== id)
  }
}
