import { z } from 'zod'
import { Guid } from '../../core/ids.ts'
import { putUiSetting } from '../state/ui-settings.ts'
import { t } from './messages.ts'
import { commonMethod } from './method.ts'

const NO_STREAMS = 'A tool cannot hold a stream open.'

const Pointer = z.string().max(1024)

// A JSON Pointer has no `..`, and only one spelling of `public`.
const Public = z.object({
  pointer: Pointer.regex(/^\/public(\/|$)/, { error: () => t('api.not-public') })
    .nullish()
    .transform((pointer) => pointer ?? '/public'),
})

const Dump = z.object({ id: z.int(), value: z.unknown() })

export const apiMethods = [
  commonMethod('echo', {
    description: 'Return `message`, to show that the server answers.',
    scope: 'public',
    mcp: 'The protocol has its own ping.',
    input: z.object({ message: z.string() }),
    output: z.string(),
    run: (_, { message }) => message,
  }),

  commonMethod('db.dump', {
    description: 'Read the state at a JSON Pointer under `/public`. An absent value is null.',
    scope: 'read',
    mcp: true,
    input: Public,
    output: Dump,
    run: ({ store }, { pointer }) => store.dump(pointer),
  }),

  commonMethod('db.subscribe', {
    description: 'Read the state at a pointer, and stream its changes as JSON patches.',
    scope: 'read',
    mcp: NO_STREAMS,
    input: Public,
    output: z.object({ dump: Dump, guid: Guid }),
    run: ({ store, streams, subscriptions }, { pointer }, call) => {
      const dump = store.dump(pointer)
      const from = { pointer, since: dump.id }
      return { dump, guid: streams.socket(call, (ws) => subscriptions.sendRevisions(ws, from)) }
    },
  }),

  commonMethod('db.connect', {
    description: 'Open a stream on which a `croft/sync` client can follow the public state.',
    scope: 'read',
    mcp: NO_STREAMS,
    output: Guid,
    run: ({ streams, subscriptions }, _, call) =>
      streams.socket(call, (ws) => subscriptions.accept(ws)),
  }),

  commonMethod('db.put.ui', {
    description: 'Store a setting of a user interface, at a pointer relative to `/public/ui`.',
    scope: 'operate',
    mcp: 'It writes raw state.',
    input: z.object({ pointer: Pointer, value: z.unknown().nonoptional() }),
    run: ({ store }, { pointer, value }) => putUiSetting(store, pointer, value),
  }),
] as const
