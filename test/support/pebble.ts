import { writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { run } from '../../src/core/run.ts'
import { until } from './process.ts'
import { OUTSIDER, PUBLIC_MACHINE, type World } from './world.ts'

export interface Pebble {
  directoryUrl: string
  /** Holds the certificate of the directory itself. */
  directoryCaFile: string
  /** Holds the root of what it issues. */
  rootFile: string
}

/** Debian's pebble on the public machine. It validates by HTTP-01 on port 80, and ends with the world. */
export async function startPebble(world: World, { validSeconds = 3600 } = {}): Promise<Pebble> {
  const [certificate, privateKey, config, rootFile] = ['crt', 'key', 'json', 'root'].map((name) =>
    join(world.server.directory, `pebble.${name}`),
  )
  await run([
    ...(['openssl', 'req', '-x509', '-subj', '/CN=pebble', '-nodes'] as const),
    ...['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-keyout', privateKey],
    ...['-addext', `subjectAltName=IP:${PUBLIC_MACHINE}`, '-out', certificate],
  ])
  const pebble = {
    ...{ certificate, privateKey, httpPort: 80, tlsPort: 443 },
    listenAddress: `${PUBLIC_MACHINE}:14000`,
    managementListenAddress: `${PUBLIC_MACHINE}:15000`,
    certificateValidityPeriod: validSeconds,
  }
  await writeFile(config, JSON.stringify({ pebble }))

  const { publicMachine } = world
  const env = { PEBBLE_VA_NOSLEEP: '1', PEBBLE_AUTHZREUSE: '0' }
  const command = ['pebble', '-config', config, '-dnsserver', `${OUTSIDER}:53`] as const
  const child = publicMachine.namespace.spawn(command, { env })
  for (const stream of [child.stdout, child.stderr]) stream.resume()
  const download = [
    '--fail',
    '--output',
    rootFile,
    `https://${pebble.managementListenAddress}/roots/0`,
  ]
  await until('pebble to start', async () => {
    return (await publicMachine.curl('--cacert', certificate, ...download)).exitCode === 0
  })
  const directoryUrl = `https://${pebble.listenAddress}/dir`
  return { directoryUrl, directoryCaFile: certificate, rootFile }
}
