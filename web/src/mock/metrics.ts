import type { MetricsSample } from '#src/client/index'
import { CroftError } from '#src/core/error'
import { pause, type Handlers, type World } from './world.ts'

const MIB = 1024 ** 2
const GIB = 1024 ** 3
const INTERVAL = 2000
const HISTORY = 150

/** Between 0 and 1, with slow swells and some jitter. Each `seed` gives another course. */
function wave(time: number, seed: number): number {
  const swell = Math.sin(time / 31_000 + seed * 2) * Math.sin(time / 13_000 + seed)
  return Math.min(swell ** 2 * 0.85 + Math.abs(Math.sin(time / 1700 + seed)) * 0.15, 1)
}

function sampleAt({ state }: World, time: number): MetricsSample {
  const uses = Object.entries(state.packageData).map(([id, { statusInfo }], index) => {
    const weight = statusInfo.started ? 1 / (index + 1) : 0
    const memory = Math.round((38 + weight * (320 + 40 * wave(time / 4, index))) * MIB)
    return [id, { cpu: weight * wave(time, index), memory }] as const
  })
  const sum = (key: 'cpu' | 'memory'): number => uses.reduce((all, [, use]) => all + use[key], 0)
  return {
    time: new Date(time).toISOString(),
    uptime: 12 * 86_400 + 5 * 3600,
    cpu: { cores: 4, used: 0.1 + sum('cpu'), load: [0.62, 0.48, 0.41], temperature: 47.5 },
    memory: { total: 8 * GIB, used: GIB + sum('memory'), swapTotal: GIB, swapUsed: 12 * MIB },
    disk: { total: 931 * GIB, used: 342 * GIB, available: 589 * GIB },
    network: {
      received: Math.round(wave(time, 7) * 3 * MIB),
      sent: Math.round(wave(time, 11) * MIB),
    },
    packages: Object.fromEntries(uses),
  }
}

export const metricsHandlers: Handlers = {
  'server.metrics.follow': (world) => ({
    metrics: sampleAt(world, Date.now()),
    guid: world.socket(async ({ send, closed }) => {
      const now = Date.now()
      const times = Array.from({ length: HISTORY }, (_, n) => now - (HISTORY - n) * INTERVAL)
      send(JSON.stringify(times.map((time) => sampleAt(world, time))))
      while (!closed.aborted) {
        send(JSON.stringify([sampleAt(world, Date.now())]))
        await pause(INTERVAL)
      }
    }),
  }),

  'package.set-limits': (world, { id, memory = null, cpus = null }) => {
    const used = sampleAt(world, Date.now()).packages[id]?.memory ?? 0
    if (memory !== null && memory < used) {
      const remedy = `Allow it at least ${Math.ceil(used / MIB)} MiB, or stop it first.`
      throw new CroftError(
        'InvalidRequest',
        `${id} is using too much memory for that limit. ${remedy}`,
      )
    }
    world.updatePackage(id, (entry) => (entry.limits = { memory, cpus }))
  },
}
