import type { Client } from '../../client/client.ts'
import { invocation } from '../invocation.ts'
import { packageEntry } from '../package-entry.ts'
import type { Target } from '../target.ts'
import { formatTime } from '../terminal/format.ts'
import { note } from '../terminal/output.ts'
import { confirm, isInteractive } from '../terminal/prompts.ts'
import type { ChoiceOptions } from './choices.ts'
import { warnOfImpact } from './impact.ts'
import { t } from './messages.ts'

export interface InstallOptions extends ChoiceOptions {
  reinstall?: boolean
}

export interface Change {
  id: string
  title: string
  version: string
  /** The version that is installed, if any. */
  previous: string | null
  /** The versions that it stands in for, if the server cannot know them. */
  satisfies?: string[]
}

/** Returns if the install may go ahead. */
export async function askFirst(
  client: Client,
  change: Change,
  { yes }: ChoiceOptions,
): Promise<void> {
  const { id, title, version, previous, satisfies } = change
  const breaks = await warnOfImpact(client, { id, version, satisfies })
  if (yes || !isInteractive()) return
  const question =
    previous === null
      ? t('install.confirm', { title, version })
      : t('install.confirm-update', { id, title, version, previous })
  await confirm(question, { byDefault: !breaks })
}

/** Says what has been installed, and the steps from there to using it. */
export async function announce(client: Client, target: Target, change: Change): Promise<void> {
  const { id, version, previous } = change
  const isUpdate = previous !== null && previous !== version
  note(
    isUpdate ? t('install.updated', { id, previous, version }) : t('install.done', { id, version }),
  )

  const advice = { croft: invocation(target), id }
  const rollback = isUpdate && isInteractive() && (await packageEntry(client, id)).rollback
  if (rollback && rollback.version === previous) {
    note(t('install.rollback', { ...advice, previous, time: formatTime(rollback.until) }))
  }
  const tasks = (await client.call('package.tasks', { id })).filter(({ active }) => active)
  const isBlocked = tasks.some(({ task }) => task.severity === 'critical')
  if (isBlocked) note(t('install.tasks-first', advice))
  if (previous === null) {
    note(t('install.next', advice))
    const addresses = await client.call('package.addresses', { id })
    if (addresses.length > 0) note(t('install.addresses', advice))
  }
  if (tasks.length > 0 && !isBlocked) note(t('install.tasks', advice))
}
