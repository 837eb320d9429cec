import { stripVTControlCharacters } from 'node:util'
import { z } from 'zod'

const MAX_LINE = 500

/** restic leaves out what is zero. */
const Count = z.number().default(0)

export const Status = z.object({
  message_type: z.literal('status'),
  total_bytes: Count,
  total_files: Count,
  bytes_done: Count,
  files_done: Count,
  bytes_restored: Count,
})

export const BackupSummary = z.object({
  message_type: z.literal('summary'),
  /** restic 0.14 gives only its first eight digits. */
  snapshot_id: z.string().regex(/^[0-9a-f]{8,64}$/),
  total_files_processed: Count,
  data_added: Count,
  /** After compression. Since restic 0.17. */
  data_added_packed: z.number().optional(),
})
export type BackupSummary = z.output<typeof BackupSummary>

export const Snapshots = z.array(
  z.object({ id: z.string(), time: z.string(), tags: z.array(z.string()).default([]) }),
)
export type Snapshots = z.output<typeof Snapshots>

const Complaint = z.object({
  message: z.string().optional(),
  item: z.string().optional(),
  // restic 0.14 prints Go's error as it is: the name of a system call, and an errno.
  error: z.looseObject({ message: z.string().optional() }).optional(),
})

/** Undefined for a line that is something else: restic mixes text into its JSON. */
export function parseLine<T>(schema: z.ZodType<T>, line: string): T | undefined {
  try {
    return schema.safeParse(JSON.parse(stripVTControlCharacters(line))).data
  } catch {
    return undefined
  }
}

/** A line of standard error as text, whether or not it came as JSON. */
export function complaintOf(line: string): string {
  const { message, item, error } = parseLine(Complaint, line) ?? {}
  const cause = error && (error.message ?? JSON.stringify(error))
  const text = message ?? (cause ? [item, cause].filter(Boolean).join(': ') : line)
  const plain = stripVTControlCharacters(text).trim()
  // The cause comes last, after paths and URLs of any length.
  const half = MAX_LINE / 2
  return plain.length > MAX_LINE ? `${plain.slice(0, half)}…${plain.slice(-half)}` : plain
}

/** How much is done, by a line such as `[0:10] 12.00%  120 / 1000 files deleted`. */
export function countIn(line: string): number | undefined {
  const count = /^\[[\d:]+\]\s+(?:[\d.]+%\s+)?(\d+) /.exec(line)?.[1]
  return count === undefined ? undefined : Number(count)
}
