import { z } from 'zod'
import { Progress, type FullProgress } from '../../package/abi/progress.ts'
import { method } from '../api/method.ts'
import { Diagnosis } from './diagnosis.ts'
import { STATES } from './startup.ts'

const ONLY_WHEN_DOWN = 'Tools are served only while the server runs.'

const Phases: z.ZodType<FullProgress> = z.object({
  overall: Progress,
  phases: z.array(z.object({ name: z.string(), progress: Progress })),
})

/** These are answered before there is any other feature, and so must use `startup` alone. */
export const startupMethods = [
  method('state', {
    description: 'Tell whether the server is starting, runs, or could not start.',
    scope: 'public',
    mcp: ONLY_WHEN_DOWN,
    output: z.enum(STATES),
    run: ({ startup }) => startup.state,
  }),
  method('init.progress', {
    description: 'The phases of the start, and how far it has come.',
    scope: 'public',
    mcp: ONLY_WHEN_DOWN,
    output: Phases,
    run: ({ startup }) => startup.progress,
  }),
  method('diagnostic.error', {
    description: 'Why the server could not start and what to do, or null if it did not fail.',
    scope: 'public',
    mcp: ONLY_WHEN_DOWN,
    output: Diagnosis.nullable(),
    run: ({ startup }) => startup.diagnosis,
  }),
  method('diagnostic.restart', {
    description: 'Answer, then try again to start. Only where `diagnostic.error` has `canRetry`.',
    scope: 'public',
    mcp: ONLY_WHEN_DOWN,
    run: ({ startup }) => startup.retry(),
  }),
] as const
