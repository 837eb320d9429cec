import { z } from 'zod'
import { PackageId } from '../../core/ids.ts'
import { own } from '../../core/own.ts'
import { currentLocale, localize } from '../../core/i18n/locale.ts'
import { DependencyRequirement, type CurrentDependency } from '../../package/abi/dependencies.ts'
import {
  entryOf,
  findEntry,
  manifestOf,
  newestManifestOf,
  type PackageEntry,
} from '../services/state.ts'
import type { State } from '../state/model.ts'
import { effect, NoArguments } from './effect.ts'
import { LIMITS } from './limits.ts'

export const dependencyEffects = {
  setDependencies: effect({
    input: z.object({ dependencies: z.array(DependencyRequirement).max(LIMITS.dependencies) }),
    run: async ({ store, network }, { dependencies }, { packageId, runtime }) => {
      const current: Record<string, CurrentDependency> = {}
      for (const { id, ...requirement } of dependencies) {
        current[id] = { ...(await runtime.file.dependencyMetadata(id)), ...requirement }
      }
      await store.update((state) => {
        entryOf(state, packageId).currentDependencies = current
      })
      // The package may connect to a dependency as its very next step.
      await network.settled()
    },
  }),

  getDependencies: effect({
    input: NoArguments,
    run: ({ store }, _, { packageId }): DependencyRequirement[] =>
      Object.entries(entryOf(store.state, packageId).currentDependencies).map(
        ([id, { title, icon, ...requirement }]) => ({ id, ...requirement }),
      ),
  }),

  checkDependencies: effect({
    input: z.object({ packageIds: z.array(PackageId).nullish() }),
    run: ({ store }, { packageIds }, { packageId }) => {
      const caller = entryOf(store.state, packageId)
      const ids = new Set(packageIds ?? Object.keys(caller.currentDependencies))
      return [...ids].flatMap((id) => {
        const dependency = own(caller.currentDependencies, id)
        return dependency ? [check(store.state, caller, id, dependency)] : []
      })
    },
  }),

  getInstalledPackages: effect({
    input: NoArguments,
    run: ({ store }) => Object.keys(store.state.public.packageData),
  }),

  getServiceManifest: effect({
    input: z.object({ packageId: PackageId }),
    run: (_, { packageId }, call) => call.observe((state) => manifestOf(entryOf(state, packageId))),
  }),
}

/** Only the facts. The package's SDK judges them. */
function check(
  state: State,
  caller: PackageEntry,
  id: string,
  { title }: CurrentDependency,
): object {
  const entry = findEntry(state, id)
  const manifest = entry && newestManifestOf(entry)
  const tasks = Object.entries(caller.tasks).filter(([, { task }]) => task.packageId === id)
  return {
    packageId: id,
    title: title === null ? (manifest?.title ?? null) : localize(title, currentLocale()),
    installedVersion: manifest?.version ?? null,
    satisfies: manifest?.satisfies ?? [],
    isRunning: entry !== undefined && entry.statusInfo.started !== null,
    healthChecks: entry?.statusInfo.health ?? {},
    tasks: Object.fromEntries(tasks),
  }
}
