import { uptime } from 'node:os'
import { z } from 'zod'
import { method } from '../api/method.ts'
import { diagnose } from './doctor/diagnose.ts'
import { DeviceInfo, deviceInfo } from './info.ts'
import { notificationMethods } from './notification-methods.ts'
import { Recipient, SmtpForm } from './smtp.ts'
import { ServerLanguage, ServerName } from './state.ts'

const Finding = z.object({
  id: z.string(),
  status: z.enum(['ok', 'warning', 'error']),
  message: z.string(),
  remedy: z.string().nullable(),
  blocks: z.enum(['sandboxes', 'edge']).nullable(),
})

export const systemMethods = [
  method('server.time', {
    description: 'Tell the time, and for how many seconds the machine has been up.',
    scope: 'read',
    mcp: true,
    output: z.object({ now: z.string(), uptime: z.int() }),
    run: () => ({ now: new Date().toISOString(), uptime: Math.floor(uptime()) }),
  }),

  method('server.device-info', {
    description: 'Describe the software and the machine. `ram` is in bytes.',
    scope: 'read',
    mcp: true,
    output: DeviceInfo,
    run: deviceInfo,
  }),

  method('server.doctor', {
    description: 'Check the host, and give a remedy for each problem.',
    scope: 'read',
    mcp: true,
    output: z.array(Finding),
    run: ({ paths }) => diagnose({ dataDir: paths.data }),
  }),

  method('server.set-name', {
    description: 'Change what the server is called. Its addresses stay as they are.',
    scope: 'admin',
    mcp: true,
    input: z.object({ name: ServerName }),
    run: ({ system }, { name }) => system.setName(name),
  }),

  method('server.set-language', {
    description:
      'Choose the language of the server’s messages, or with null that of its `LANG`. A package follows when its sandbox is next made.',
    scope: 'admin',
    mcp: true,
    input: z.object({ language: ServerLanguage.nullable() }),
    run: ({ system }, { language }) => system.setLanguage(language),
  }),

  method('server.set-smtp', {
    description:
      'Set the mail account that packages may use. `keepPassword` stands for the stored password.',
    scope: 'admin',
    mcp: 'It takes a password, and decides where mail such as password resets goes.',
    input: SmtpForm,
    run: ({ system }, form) => system.setSmtp(form),
  }),

  method('server.test-smtp', {
    description: 'Send a test message with these settings, without storing them.',
    scope: 'admin',
    mcp: 'It takes a password, and sends mail in the owner’s name.',
    input: SmtpForm.extend({ to: Recipient }),
    run: ({ system }, { to, ...form }, { signal }) => system.testSmtp(form, to, signal),
  }),

  method('server.clear-smtp', {
    description: 'Forget the mail account.',
    scope: 'admin',
    mcp: true,
    run: ({ system }) => system.setSmtp(null),
  }),

  method('server.shutdown', {
    description: 'Answer, then stop the services, the edge and the daemon. The machine stays on.',
    scope: 'admin',
    mcp: 'Only someone at the machine can start the server again.',
    run: async ({ system, lifecycle }) => {
      await system.announce('shuttingDown')
      lifecycle.shutdown()
    },
  }),

  method('server.reload', {
    description: 'Answer, then replace the daemon. Services keep running.',
    scope: 'admin',
    mcp: true,
    run: async ({ system, lifecycle }) => {
      await system.announce('restarting')
      lifecycle.reload()
    },
  }),

  ...notificationMethods,
] as const
