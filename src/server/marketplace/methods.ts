import { z } from 'zod'
import { Guid, PackageId } from '../../core/ids.ts'
import { VersionText } from '../../core/versions/schemas.ts'
import { Flag } from '../api/flag.ts'
import { method } from '../api/method.ts'
import { UpdateChoices } from '../services/updates/choices.ts'
import { Categories } from './catalog-index.ts'
import { inspect } from './inspect.ts'
import { Listing } from './listing.ts'

const MAX_QUERY = 256

export const marketplaceMethods = [
  method('catalog.info', {
    description: 'The names of the catalog’s categories.',
    scope: 'read',
    mcp: true,
    output: z.object({ categories: Categories }),
    run: async ({ marketplace }) => ({ categories: await marketplace.catalog.categories() }),
  }),
  method('catalog.list', {
    description: 'List the packages that come with Croft. `icon` is a data URL.',
    scope: 'read',
    mcp: true,
    output: z.array(Listing),
    run: ({ marketplace }) => marketplace.catalog.list(),
  }),
  method('catalog.get', {
    description:
      'One package of the catalog, with its instructions in Markdown. For an unknown id, the error’s `info` is `{known, nearest}`.',
    scope: 'read',
    mcp: true,
    // Any text, so that what could never be an id still gets a suggestion.
    input: z.object({ id: z.string().max(MAX_QUERY) }),
    output: Listing.extend({ instructions: z.string().nullable() }),
    run: ({ marketplace }, { id }) => marketplace.catalog.details(id),
  }),
  method('package.install', {
    description:
      'Build and install a package of the catalog, or update to it. It returns once the state shows the install and its progress; a failure is then a notification. With `wait` it returns when the install has ended, and hanging up cancels it. If that version or a newer one is installed, nothing is `changed` without `reinstall`. `waiveSnapshot` and `healthTimeout` are as for `package.sideload`.',
    scope: 'admin',
    mcp: true,
    input: z.object({
      id: PackageId,
      version: VersionText.nullish(),
      ...UpdateChoices.shape,
      reinstall: Flag,
      wait: Flag,
    }),
    output: z.object({ version: z.string(), changed: z.boolean() }),
    run: ({ marketplace }, request, { signal }) => marketplace.install(request, signal),
  }),
  method('package.install-failure', {
    description:
      'Wait for the latest `package.install` of a package to end, and tell why it failed. Null if it succeeded or was cancelled, or if this daemon has begun none.',
    scope: 'read',
    mcp: true,
    input: z.object({ id: PackageId }),
    output: z
      .object({ code: z.int(), details: z.string(), info: z.unknown().optional() })
      .nullable(),
    run: async ({ marketplace }, { id }) => {
      const error = await marketplace.failureOf(id)
      return error && error.kind !== 'Cancelled'
        ? { code: error.code, details: error.message, info: error.info ?? undefined }
        : null
    },
  }),
  method('package.inspect', {
    description: 'Tell what a package file is, without uploading it. Returns a WebSocket.',
    scope: 'admin',
    mcp: 'It needs a binary stream.',
    output: Guid,
    run: ({ store, streams }, _, call) => streams.socket(call, (ws) => inspect(store, ws)),
  }),
] as const
