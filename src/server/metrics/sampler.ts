import { readFile } from 'node:fs/promises'
import { availableParallelism, loadavg, uptime } from 'node:os'
import { setTimeout } from 'node:timers/promises'
import { SANDBOX_GATEWAY } from '../../package/abi/network.ts'
import type { Usage } from '../../sandbox/spec.ts'
import type { Features } from '../features.ts'
import { diskOf, parseCpuTimes, parseMemory, parseTraffic } from './host.ts'
import type { CpuTimes, Traffic } from './host.ts'
import type { MetricsSample } from './sample.ts'
import { findSensor, readTemperature } from './temperature.ts'

/** A rate needs two readings, so the very first sample takes this long. */
const FIRST_SPAN = 250

type Parts = Pick<Features, 'paths' | 'store' | 'services'>

/** Counters, at one moment. */
interface Reading {
  seconds: number
  cpu: CpuTimes
  traffic: Map<string, Traffic>
  /** `sandbox` tells one of a package's sandboxes from the next, whose counters start anew. */
  packages: Map<string, Usage & { sandbox: string }>
}

/** Measures the machine and the packages. Calls must not overlap. */
export class Sampler {
  readonly #parts: Parts
  #sensor: Promise<string | null> | null = null
  #last: Reading | null = null

  constructor(parts: Parts) {
    this.#parts = parts
  }

  async sample(): Promise<MetricsSample> {
    const before = this.#last ?? (await setTimeout(FIRST_SPAN, await this.#read()))
    const now = (this.#last = await this.#read())
    const cores = availableParallelism()
    const busy = rate(now.cpu.busy, before.cpu.busy, now.cpu.total - before.cpu.total)
    return {
      time: new Date().toISOString(),
      uptime: Math.floor(uptime()),
      cpu: {
        cores,
        used: rounded(Math.min(busy, 1) * cores),
        load: loadavg().map(rounded),
        temperature: await this.#temperature(),
      },
      memory: parseMemory(await readFile('/proc/meminfo', 'utf8')),
      disk: await diskOf(this.#parts.paths.data),
      network: networkBetween(before, now, this.#uplinks()),
      packages: packagesBetween(before, now),
    }
  }

  async #read(): Promise<Reading> {
    const packages: Reading['packages'] = new Map()
    for (const [id, sandbox] of this.#parts.services.sandboxes()) {
      packages.set(id, { ...(await sandbox.usage()), sandbox: sandbox.hostname })
    }
    return {
      seconds: performance.now() / 1000,
      cpu: parseCpuTimes(await readFile('/proc/stat', 'utf8')),
      traffic: parseTraffic(await readFile('/proc/net/dev', 'utf8')),
      packages,
    }
  }

  async #temperature(): Promise<number | null> {
    const sensor = await (this.#sensor ??= findSensor().catch(() => null))
    return sensor === null ? null : readTemperature(sensor)
  }

  /** What passes through a sandbox's link or a WireGuard tunnel passes through one of these too. */
  #uplinks(): string[] {
    return Object.values(this.#parts.store.state.public.serverInfo.network.gateways)
      .filter(({ ipInfo }) => !['loopback', 'wireguard'].includes(ipInfo.deviceType))
      .map(({ ipInfo }) => ipInfo.name)
      .filter((name) => name !== SANDBOX_GATEWAY)
  }
}

function networkBetween(before: Reading, now: Reading, links: string[]): MetricsSample['network'] {
  const total = (direction: keyof Traffic): number => {
    const rates = links.map((name) => {
      const [from, to] = [before.traffic.get(name), now.traffic.get(name)]
      return from && to ? rate(to[direction], from[direction], now.seconds - before.seconds) : 0
    })
    return Math.round(rates.reduce((sum, each) => sum + each, 0))
  }
  return { received: total('received'), sent: total('sent') }
}

function packagesBetween(before: Reading, now: Reading): MetricsSample['packages'] {
  const rows = [...now.packages].map(([id, { sandbox, cpuTime, memory }]) => {
    const earlier = before.packages.get(id)
    const cpu =
      earlier?.sandbox === sandbox
        ? rounded(rate(cpuTime, earlier.cpuTime, now.seconds - before.seconds))
        : null
    return [id, { cpu, memory }] as const
  })
  return Object.fromEntries(rows)
}

/** A counter starts anew when its interface does, which must not read as a negative rate. */
function rate(now: number, before: number, span: number): number {
  return span > 0 ? Math.max(now - before, 0) / span : 0
}

function rounded(value: number): number {
  return Math.round(value * 1000) / 1000
}
