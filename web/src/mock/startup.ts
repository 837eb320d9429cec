import { ERROR_CODES } from '#src/core/error-codes'
import type { Handlers, World } from './world.ts'

const PHASES = [
  'Reading the settings',
  'Checking the machine',
  'Setting up the network',
  'Taking over running services',
  'Clearing up after interrupted work',
]
const PHASE_TIME = 2000

let begun = Date.now()
let wasRetried = false

const phasesDone = (): number => Math.floor((Date.now() - begun) / PHASE_TIME)

/** `?mock=starting` starts slowly, and `?mock=failed` does so once it is asked to try again. */
function stateOf({ scenario }: World): 'initializing' | 'running' | 'error' {
  if (scenario === 'failed' && !wasRetried) return 'error'
  const isSlow = scenario === 'starting' || scenario === 'failed'
  return isSlow && phasesDone() < PHASES.length ? 'initializing' : 'running'
}

export const startupHandlers: Handlers = {
  state: stateOf,
  'init.progress': () => ({
    overall: { done: phasesDone(), total: PHASES.length, units: 'steps' },
    phases: PHASES.map((name, index) => ({
      name,
      progress: index > phasesDone() ? null : index < phasesDone(),
    })),
  }),
  'diagnostic.error': () => ({
    code: ERROR_CODES.Database,
    cause:
      'The database /var/lib/croft/state.db was written by a newer version of this program. Use that version, or restore an older backup.',
    remedy:
      'Put that right on the server, and then start again. Keep a copy of any file that you replace. The data of your services is stored elsewhere, and has not been touched.',
    time: new Date(begun).toISOString(),
    canRetry: true,
  }),
  'diagnostic.restart': () => {
    wasRetried = true
    begun = Date.now()
  },
}
