import { z } from 'zod'
import { Guid, Id, PackageId } from '../../core/ids.ts'
import { StatusInfo } from '../../package/abi/status.ts'
import { Flag } from '../api/flag.ts'
import { method } from '../api/method.ts'
import { actionMethods } from './action-methods.ts'
import { chooseSubcontainer, relay } from './attach.ts'
import { LimitsInput } from './limits/bounds.ts'
import { sideload } from './sideload.ts'
import { findEntry, manifestOf } from './state.ts'
import { UpdateChoices } from './updates/choices.ts'
import { updateMethods } from './updates/methods.ts'
import { waitFor } from './wait.ts'

const MIB = 1024 * 1024
const MINUTE = 60_000
const MAX_ARGUMENTS = 1024

const Package = z.object({ id: PackageId })
const Argument = z.string().refine((text) => !text.includes('\0'))
const Cells = z.int().min(0).max(65535)

const lifeCycle = [
  method('package.sideload', {
    description:
      'Install a package file, or update to it. POST the file to `upload`, which answers `{id, version}` when the install has ended; hanging up cancels it. `progress` is a WebSocket. With `detach`, the upload is answered once the state shows the install, which then goes on by itself, and `progress` ends with its error if it fails. An update that has no room for a snapshot fails with `info.reason` `no-room`; `waiveSnapshot` takes none. `healthTimeout` is how many milliseconds a service that was healthy gets to be so again; with 0 it need not be.',
    scope: 'admin',
    mcp: 'It needs a binary upload.',
    input: UpdateChoices.extend({ detach: Flag }),
    output: z.object({ upload: Guid, progress: Guid }),
    run: sideload,
  }),
  method('package.cancel-install', {
    description: 'Cancel an install, update, restore or rollback, which is then undone.',
    scope: 'admin',
    mcp: true,
    input: Package,
    run: ({ services }, { id }) => services.cancelInstall(id),
  }),
  method('package.uninstall', {
    description:
      'Remove a package. `soft` keeps its data and logs; `force` goes on if the package fails to clean up.',
    scope: 'admin',
    mcp: true,
    input: Package.extend({ soft: Flag, force: Flag }),
    run: ({ services }, { id, soft, force }) => services.uninstall(id, { keepData: soft, force }),
  }),
  method('package.start', {
    description: 'Ask for a service to run. A critical task refuses it, unless `force` is set.',
    scope: 'operate',
    mcp: true,
    input: Package.extend({ force: Flag }),
    run: ({ services }, { id, force }) => services.start(id, { force }),
  }),
  method('package.stop', {
    description: 'Ask for a service to stop.',
    scope: 'operate',
    mcp: true,
    input: Package,
    run: ({ services }, { id }) => services.stop(id),
  }),
  method('package.restart', {
    description: 'Ask for a running service to restart. A stopped one stays stopped.',
    scope: 'operate',
    mcp: true,
    input: Package,
    run: ({ services }, { id }) => services.restart(id),
  }),
  method('package.rebuild', {
    description: 'Replace the sandbox of a package by a new one. Its data is kept.',
    scope: 'operate',
    mcp: true,
    input: Package,
    run: ({ services }, { id }) => services.rebuild(id),
  }),
  method('package.set-limits', {
    description:
      'Limit a package’s `memory`, in bytes, and its `cpus`, in cores, from now on. Null is no limit, and one that is left out stays as it is.',
    scope: 'operate',
    mcp: true,
    input: Package.extend(LimitsInput.shape),
    run: ({ services }, { id, ...limits }) => services.setLimits(id, limits),
  }),
  method('package.wait', {
    description:
      'Wait until a service is healthy or stopped, for `timeout` milliseconds at most. Fails with the cause if it will not get there.',
    scope: 'read',
    mcp: true,
    input: Package.extend({
      until: z.enum(['healthy', 'stopped']),
      timeout: z
        .int()
        .min(0)
        .max(24 * 60 * MINUTE)
        .default(10 * MINUTE),
    }),
    run: (features, input, { signal }) => waitFor(features, { ...input, signal }),
  }),
] as const

const inspection = [
  method('package.list', {
    description: 'List the packages.',
    scope: 'read',
    mcp: true,
    output: z.array(
      z.object({
        id: PackageId,
        title: z.string(),
        version: z.string(),
        state: z.enum(['installing', 'installed', 'updating', 'restoring', 'removing']),
        status: StatusInfo,
      }),
    ),
    run: ({ store }) =>
      Object.values(store.state.public.packageData)
        .map((entry) => {
          const { id, title, version } = manifestOf(entry)
          return { id, title, version, state: entry.stateInfo.state, status: entry.statusInfo }
        })
        .sort((a, b) => a.id.localeCompare(b.id)),
  }),
  method('package.instructions', {
    description: 'The instructions of an installed package, in Markdown, or null if it has none.',
    scope: 'read',
    mcp: true,
    input: Package,
    output: z.string().nullable(),
    run: ({ services }, { id }) => services.instructions(id),
  }),
  method('package.installed-version', {
    description: 'The version of a package, or null if it is not installed.',
    scope: 'read',
    mcp: true,
    input: Package,
    output: z.string().nullable(),
    run: ({ store }, { id }) => {
      const stateInfo = findEntry(store.state, id)?.stateInfo
      return stateInfo && 'manifest' in stateInfo ? stateInfo.manifest.version : null
    },
  }),
  method('package.stats', {
    description: 'The memory of each package in MiB, or null for one that is not loaded.',
    scope: 'read',
    mcp: true,
    output: z.record(
      PackageId,
      z
        .object({ container_id: z.string(), memory_usage: z.int(), memory_limit: z.int() })
        .nullable(),
    ),
    run: async ({ store, services }) => {
      const rows = Object.keys(store.state.public.packageData).map(async (id) => {
        const sandbox = services.get(id).loader.runtime?.sandbox
        const usage = await sandbox?.usage().catch(() => undefined)
        if (!sandbox || !usage) return [id, null] as const
        const stats = {
          container_id: sandbox.hostname,
          memory_usage: Math.round(usage.memory / MIB),
          memory_limit: Math.round(usage.memoryLimit / MIB),
        }
        return [id, stats] as const
      })
      return Object.fromEntries(await Promise.all(rows))
    },
  }),
  method('package.subcontainers', {
    description: 'List the subcontainers that `package.attach` can enter, oldest first.',
    scope: 'read',
    mcp: true,
    input: Package,
    output: z.array(z.object({ guid: Guid, name: z.string(), imageId: z.string() })),
    run: ({ services }, { id }) => services.get(id).loader.runtime?.sandbox.subcontainers() ?? [],
  }),
  method('package.attach', {
    description: 'Run a command, by default `sh`, in a subcontainer. Returns a WebSocket.',
    scope: 'admin',
    mcp: 'It is an interactive shell, with all of the service’s secrets in reach.',
    input: Package.extend({
      command: z.array(Argument).max(MAX_ARGUMENTS).default([]),
      tty: Flag,
      stderrTty: Flag,
      ptySize: z.object({ rows: Cells, cols: Cells }).nullish(),
      subcontainer: z.string().nullish(),
      name: z.string().nullish(),
      imageId: Id.nullish(),
      user: Argument.nullish(),
    }),
    output: Guid,
    run: async ({ services, streams }, input, call) => {
      const { sandbox } = await services.reach(input.id, null)
      const { guid } = chooseSubcontainer(input.id, sandbox.subcontainers(), input)
      const command = input.command.length > 0 ? input.command : ['sh']
      const terminal = input.tty ? (input.ptySize ?? { rows: 24, cols: 80 }) : null
      return streams.socket(call, (ws) =>
        relay(sandbox.exec({ guid, command, user: input.user, terminal }), ws),
      )
    },
  }),
] as const

export const serviceMethods = [
  ...lifeCycle,
  ...updateMethods,
  ...inspection,
  ...actionMethods,
] as const
