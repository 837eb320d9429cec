import { CroftError } from '../../core/error.ts'
import { overlay } from '../../core/forms/json.ts'
import { newGuid } from '../../core/ids.ts'
import { own } from '../../core/own.ts'
import type { FormValue } from '../../package/abi/actions.ts'
import { blocksStart, onRecheck, onRun } from '../../package/abi/task-rules.ts'
import type { TaskEntry } from '../../package/abi/tasks.ts'
import type { State, StateStore } from '../state/model.ts'
import { t } from './messages.ts'
import type { Runtime } from './runtime.ts'
import { entryOf, findEntry, type PackageEntry } from './state.ts'

export interface ActionRef {
  packageId: string
  actionId: string
}

/** A task with the package that created it, which is where it is stored. */
export interface ListedTask extends TaskEntry {
  packageId: string
  replayId: string
}

export function listTasks(state: State): ListedTask[] {
  return Object.entries(state.public.packageData).flatMap(([packageId, { tasks }]) =>
    Object.entries(tasks).map(([replayId, entry]) => ({ packageId, replayId, ...entry })),
  )
}

/** Stores a task, or deletes it if null. A critical task that turns active stops its creator. */
export function putTask(creator: PackageEntry, replayId: string, entry: TaskEntry | null): void {
  if (entry) creator.tasks[replayId] = entry
  else delete creator.tasks[replayId]
  if (entry && blocksStart(entry)) creator.statusInfo.desired = { main: 'stopped' }
}

export function isBlocked({ tasks }: PackageEntry): boolean {
  return Object.values(tasks).some(blocksStart)
}

/** Refuses a start while the owner has a critical task to do, and says which. */
export function requireNoCriticalTask(entry: PackageEntry, id: string): void {
  const critical = Object.values(entry.tasks).filter(blocksStart)
  if (critical.length === 0) return
  const tasks = critical
    .map(({ task }) => {
      const command = `  croft action ${task.packageId} ${task.actionId}`
      return task.reason ? `${command}  (${task.reason})` : command
    })
    .join('\n')
  throw new CroftError('InvalidRequest', t('task.blocks-start', { id, tasks }))
}

export function clearTask(state: State, id: string, replayId: string, force: boolean): void {
  const { tasks } = entryOf(state, id)
  const entry = own(tasks, replayId)
  if (entry?.task.severity === 'critical' && !force) {
    throw new CroftError('InvalidRequest', t('task.critical', { task: replayId }))
  }
  if (entry) delete tasks[replayId]
}

/** What an action's form holds now; undefined if the package cannot say. */
export async function presentValue(
  state: State,
  runtime: Runtime,
  actionId: string,
  eventId = newGuid(),
): Promise<FormValue | null | undefined> {
  if (!own(findEntry(state, runtime.id)?.actions ?? {}, actionId)?.hasInput) return undefined
  const form = runtime.getActionInput({ actionId, eventId, prefill: null })
  return (await form.catch(() => null))?.value
}

/** Holds the conditional tasks that are aimed at a package against what its forms hold now. */
export async function recheckTasks(
  store: StateStore,
  runtime: Runtime,
  onlyAction?: string,
): Promise<void> {
  const packageId = runtime.id
  for (const actionId of actionsWithConditions(store.state, packageId)) {
    if (onlyAction !== undefined && actionId !== onlyAction) continue
    const value = await presentValue(store.state, runtime, actionId)
    if (value === undefined) continue
    await store.update((state) => {
      revise(state, { packageId, actionId }, (entry) =>
        entry.task.when ? { task: entry.task, active: onRecheck(entry, value) } : entry,
      )
    })
  }
}

/** Settles the tasks that asked for an action, now that it has run. */
export async function completeTasks(
  store: StateStore,
  runtime: Runtime,
  actionId: string,
  input: FormValue | null,
): Promise<void> {
  const packageId = runtime.id
  // A field that was left out is not empty: it has kept its value, or taken its default.
  const present = actionsWithConditions(store.state, packageId).has(actionId)
    ? await presentValue(store.state, runtime, actionId)
    : null
  const values = present ? overlay(present, input ?? {}) : input
  await store.update((state) => {
    revise(state, { packageId, actionId }, (entry) => onRun(entry, values))
  })
}

/** The actions of a package at which conditional tasks are aimed. */
function actionsWithConditions(state: State, packageId: string): Set<string> {
  const aimed = listTasks(state).filter(({ task }) => task.when && task.packageId === packageId)
  return new Set(aimed.map(({ task }) => task.actionId))
}

function revise(
  state: State,
  action: ActionRef,
  next: (entry: TaskEntry) => TaskEntry | null,
): void {
  for (const { packageId, replayId, ...entry } of listTasks(state)) {
    if (entry.task.packageId !== action.packageId || entry.task.actionId !== action.actionId)
      continue
    const revised = next(entry)
    if (revised?.active !== entry.active) putTask(entryOf(state, packageId), replayId, revised)
  }
}
