import { z } from 'zod'
import { method } from '../../api/method.ts'
import { Recipient } from '../../system/smtp.ts'

export const reportMethods = [
  method('backup.set-mail', {
    description:
      'Choose who is mailed when a backup, a check or a restore fails. With null, it is the sender of the server’s mail account.',
    scope: 'admin',
    mcp: 'It decides where mail with the logs of services goes.',
    input: z.object({ to: Recipient.nullable() }),
    run: ({ store }, { to }) =>
      store.update(({ public: { backups } }) => {
        backups.mailTo = to
      }),
  }),
] as const
