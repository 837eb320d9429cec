import { z } from 'zod'

/** Sizes are in bytes, and use of the processor in cores. Rates are means since the last sample. */
export const MetricsSample = z.object({
  time: z.string(),
  /** Of the machine, in seconds. */
  uptime: z.int(),
  cpu: z.object({
    cores: z.int(),
    used: z.number(),
    /** Over 1, 5 and 15 minutes. */
    load: z.array(z.number()),
    /** In °C, where the machine has a sensor. */
    temperature: z.number().nullable(),
  }),
  memory: z.object({ total: z.int(), used: z.int(), swapTotal: z.int(), swapUsed: z.int() }),
  /** The file system of the data directory. */
  disk: z.object({ total: z.int(), used: z.int(), available: z.int() }),
  /** In bytes a second. */
  network: z.object({ received: z.int(), sent: z.int() }),
  /** Those that are loaded. `cpu` is null in the first sample of a sandbox. */
  packages: z.record(z.string(), z.object({ cpu: z.number().nullable(), memory: z.int() })),
})

export type MetricsSample = z.output<typeof MetricsSample>
