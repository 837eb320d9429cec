import { z } from 'zod'
import { method, NO_TOOLS } from '../features.ts'
import { Ip, Name, Port } from '../schemas.ts'
import { addForward, listForwards, removeForward, setEnabled, setLabel } from './forwards.ts'
import { t } from './messages.ts'

const Protocol = z.enum(['tcp', 'udp', 'both'])

const Source = z.string().trim().toLowerCase().max(32)

/** An empty one is none. */
const Label = z
  .string()
  .trim()
  .transform((label) => label || null)
  .pipe(Name.nullable())
  .nullish()

const Target = z
  .string()
  .trim()
  .regex(/^[\d.]+(:\d+)?$/, { error: () => t('forward.bad-target') })
  .transform((text) => {
    const [ip = '', port] = text.split(':')
    return { ip, port: port === undefined ? null : Number(port) }
  })
  .pipe(z.object({ ip: Ip, port: Port.nullable() }))

const Row = z.object({
  source: z.string(),
  protocol: Protocol,
  externalPort: z.int(),
  count: z.int(),
  targetIp: z.string(),
  targetPort: z.int(),
  device: z.string(),
  label: z.string().nullable(),
  enabled: z.boolean(),
})

export const forwardMethods = [
  method('port-forward.list', {
    description: 'List the port forwards, each with the name of its device.',
    scope: 'read',
    mcp: NO_TOOLS,
    output: z.array(Row),
    run: ({ store }) => listForwards(store.state),
  }),

  method('port-forward.add', {
    description:
      'Lead `count` public ports to a server, and return the forward’s `source`. `target` is `ip:port`, or `ip` for the same port.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({
      externalPort: Port,
      target: Target,
      protocol: Protocol.default('both'),
      count: Port.nullish(),
      label: Label,
    }),
    output: z.string(),
    run: ({ router }, request) =>
      router.change((state, machine) => addForward(state, request, machine.listeners)),
  }),

  method('port-forward.update-label', {
    description: 'Change or remove the label of a port forward.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({ source: Source, label: Label }),
    run: ({ router }, { source, label }) =>
      router.change((state) => setLabel(state, source, label ?? null)),
  }),

  method('port-forward.set-enabled', {
    description: 'Switch a port forward on, or off, which ends its connections.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({ source: Source, enabled: z.boolean() }),
    run: ({ router }, { source, enabled }) =>
      router.change((state, machine) => setEnabled(state, { source, enabled }, machine.listeners)),
  }),

  method('port-forward.remove', {
    description: 'Remove a port forward, and end its connections.',
    scope: 'admin',
    mcp: NO_TOOLS,
    input: z.object({ source: Source }),
    run: ({ router }, { source }) => router.change((state) => removeForward(state, source)),
  }),
] as const
