import { z } from 'zod'
import { Guid } from '../../core/ids.ts'
import { method } from '../api/method.ts'
import { MetricsSample } from './sample.ts'

export const metricsMethods = [
  method('server.metrics', {
    description: 'Measure what the machine and each package use, in bytes and cores.',
    scope: 'read',
    mcp: true,
    output: MetricsSample,
    run: ({ metrics }) => metrics.current(),
  }),

  method('server.metrics.follow', {
    description: 'Stream arrays of such samples, starting with those of the last five minutes.',
    scope: 'read',
    mcp: 'A tool cannot hold a stream open; it can call `server.metrics` again.',
    output: z.object({ guid: Guid, metrics: MetricsSample }),
    run: async ({ metrics, streams }, _input, call) => ({
      metrics: await metrics.current(),
      guid: streams.socket(call, (ws) => metrics.stream(ws)),
    }),
  }),
] as const
