import { mapValues } from '#src/core/forms/json'
import { own } from '#src/core/own'
import type { ActionMetadata } from '#src/package/abi/actions'
import type { Task } from '#src/package/abi/tasks'
import type { PackageEntry } from '../app/packages/package.ts'

function action(name: string, description: string, more: Partial<ActionMetadata>): ActionMetadata {
  const usual = { warning: null, group: null, hasInput: false, access: 'user' } as const
  return { name, description, visibility: 'enabled', allowedStatuses: 'any', ...usual, ...more }
}

const ACCESS = {
  account: action('Set the account', 'Who may sign in.', { group: 'Access', hasInput: true }),
  credentials: action('Show credentials', 'What your devices sign in with.', { group: 'Access' }),
}

const ACTIONS: Record<string, PackageEntry['actions']> = {
  mosquitto: ACCESS,
  syncthing: {
    ...ACCESS,
    settings: action('Change settings', 'Folders, devices and limits.', { hasInput: true }),
    rescan: action('Scan all folders', 'Looks for changes now.', {
      warning: 'Large folders keep the disk busy for a while.',
      allowedStatuses: 'only-running',
    }),
    reset: action('Rebuild the index', 'Mends a damaged index.', {
      allowedStatuses: 'only-stopped',
    }),
    upgrade: action('Upgrade the index', 'Moves it to the newest format.', {
      visibility: { disabled: 'It is up to date.' },
    }),
  },
}

const TASKS: Task[] = [
  {
    ...{ packageId: 'mosquitto', actionId: 'account', severity: 'critical' },
    reason: 'Make an account for your sensors.',
    input: { kind: 'partial', accept: [], set: { user: 'sensors' } },
  },
  {
    ...{ packageId: 'syncthing', actionId: 'credentials', severity: 'optional' },
    reason: 'Note the password before you add a device.',
  },
]

export function withSampleActions(
  packages: Record<string, PackageEntry>,
): Record<string, PackageEntry> {
  return mapValues(packages, (entry, id) => {
    const tasks = TASKS.filter(({ packageId }) => packageId === id).map(
      (task) => [`${id}:${task.actionId}`, { task, active: true }] as const,
    )
    return { ...entry, actions: own(ACTIONS, id) ?? {}, tasks: Object.fromEntries(tasks) }
  })
}
