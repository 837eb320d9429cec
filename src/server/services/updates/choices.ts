import { z } from 'zod'
import { Flag } from '../../api/flag.ts'

const DAY = 24 * 60 * 60_000

/** What the owner may decide about an update, wherever its file comes from. */
export const UpdateChoices = z.object({
  trustNewKey: Flag,
  waiveSnapshot: Flag,
  healthTimeout: z.int().min(0).max(DAY).nullish(),
})
export type UpdateChoices = z.output<typeof UpdateChoices>
