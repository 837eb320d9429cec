import { readFileSync } from 'node:fs'
import { chmod, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { domain, EdgeHost, service } from '../test/edge/host.ts'
import { until } from '../test/support/process.ts'
import { median, type Figure } from './figure.ts'

const ROUNDS = 15
const SECONDS = 2
const TICKS_PER_SECOND = 100
const BODY = 'x'.repeat(1024)
const PORTS = { origin: 9000, edge: 8001, nginx: 8002, shared: 8003 }

const ORIGIN = `
  server {
    listen 127.0.0.1:${PORTS.origin};
    return 200 ${BODY};
  }`

const PROXY_WORKERS = 'worker_processes auto; worker_cpu_affinity auto;'

/** The edge's job as a careful person would set it up: same certificate, headers and keep-alive. */
const PROXY = `
  upstream origin {
    server 127.0.0.1:${PORTS.origin};
    keepalive 64;
    keepalive_requests 1000000;
  }
  map $http_upgrade $connection_upgrade {
    default upgrade;
    '' '';
  }
  server {
    listen 127.0.0.1:${PORTS.nginx} ssl reuseport;
    ssl_certificate leaf.pem;
    ssl_certificate_key leaf.pem;
    ssl_protocols TLSv1.2 TLSv1.3;
    ssl_session_cache shared:sessions:1m;
    location / {
      proxy_pass http://origin;
      proxy_http_version 1.1;
      proxy_set_header Host $http_host;
      proxy_set_header Upgrade $http_upgrade;
      proxy_set_header Connection $connection_upgrade;
      proxy_set_header X-Forwarded-For $remote_addr;
      proxy_set_header X-Forwarded-Proto $scheme;
    }
  }`

async function startNginx(host: EdgeHost, name: string, workers: string, http: string) {
  const file = join(host.directory, `${name}.conf`)
  const config = `
    daemon off;
    pid ${name}.pid;
    ${workers}
    events { worker_connections 1024; }
    http {
      access_log off;
      keepalive_requests 1000000;
      ${http}
    }`
  await writeFile(file, config)
  // In a session of its own, as HAProxy is: the scheduler shares out time by session.
  const command = ['setsid', 'nginx', '-e', 'stderr', '-p', host.directory, '-c', file] as const
  const nginx = host.namespace.spawn(command)
  nginx.stderr.pipe(process.stderr)
  return nginx.pid!
}

/** Of the session that `leader` started. */
function cpuSeconds(host: EdgeHost, leader: number): number {
  const ticks = host.namespace.processes().map((pid) => {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1]!.split(' ').map(Number)
    return fields[3] === leader ? fields[11]! + fields[12]! : 0
  })
  return ticks.reduce((sum, count) => sum + count, 0) / TICKS_PER_SECOND
}

async function load(host: EdgeHost, port: number, seconds: number) {
  const options = ['--threads=1', '--connections=32', `--duration=${seconds}`, '--timeout=10']
  const report = await host.namespace.run(['wrk', ...options, `https://127.0.0.1:${port}/`])
  if (/Non-2xx|Socket errors/.test(report)) throw new Error(`Requests failed:\n${report}`)
  return {
    requests: Number(/(\d+) requests in/.exec(report)?.[1]),
    rate: Number(/Requests\/sec:\s+([\d.]+)/.exec(report)?.[1]),
  }
}

export default async function (): Promise<Figure[]> {
  await using host = await EdgeHost.start()
  await chmod(host.directory, 0o755)
  const listener = service(PORTS.edge, PORTS.origin)
  const leaf = await host.daemon.call('leaf', listener.tls.names)
  await writeFile(join(host.directory, 'leaf.pem'), leaf.chain.join('') + leaf.key)
  await startNginx(host, 'origin', 'worker_processes 1;', ORIGIN)
  const neighbour = { ...domain('other.example.com', PORTS.origin), port: PORTS.shared }
  await host.apply(listener, service(PORTS.shared, PORTS.origin), neighbour)
  const leaders = {
    edge: host.haproxy()[0]!.pid,
    shared: host.haproxy()[0]!.pid,
    nginx: await startNginx(host, 'proxy', PROXY_WORKERS, PROXY),
  }

  const proxies = ['edge', 'nginx', 'shared'] as const
  for (const proxy of proxies) {
    const url = `https://127.0.0.1:${PORTS[proxy]}/`
    await until(`${proxy} to answer`, async () => (await host.curl(url)).body === BODY)
    await load(host, PORTS[proxy], 1)
  }

  const costs = { edge: [] as number[], nginx: [] as number[], shared: [] as number[] }
  // Each round compares neighbours in time, and they take turns to go first.
  const rounds: Record<(typeof proxies)[number], number>[] = []
  for (let index = 0; index < ROUNDS; index++) {
    const round = { edge: 0, nginx: 0, shared: 0 }
    for (const proxy of index % 2 ? proxies.toReversed() : proxies) {
      const before = cpuSeconds(host, leaders[proxy])
      const { requests, rate } = await load(host, PORTS[proxy], SECONDS)
      costs[proxy].push(((cpuSeconds(host, leaders[proxy]) - before) * 1e6) / requests)
      round[proxy] = rate
    }
    rounds.push(round)
  }

  const ratios = rounds.map(({ edge, nginx }) => edge / nginx)
  return [
    ...proxies.map((proxy) => ({
      name: `${proxy}, 1 KiB over TLS`,
      value: median(rounds.map((round) => round[proxy])),
      unit: 'requests/s',
    })),
    ...proxies.map((proxy) => ({
      name: `${proxy}, processor time`,
      value: median(costs[proxy]),
      unit: 'µs/request',
    })),
    { name: 'edge against nginx, median round', value: median(ratios), unit: '×', atLeast: 0.9 },
    { name: 'edge against nginx, worst round', value: Math.min(...ratios), unit: '×' },
    { name: 'edge against nginx, best round', value: Math.max(...ratios), unit: '×' },
  ]
}
