import type { Command } from 'commander'
import { resolve } from 'node:path'
import { CroftError } from '../core/error.ts'
import { t } from './messages.ts'

export const DEFAULT_DATA_DIR = '/var/lib/croft'
export const DEFAULT_TUNNEL_DIR = '/var/lib/croft-tunnel'

interface GlobalOptions {
  dataDir?: string
  host?: string
  ca?: string
}

interface Kind {
  /** Set if it is a tunnel. */
  tunnel?: true
}

export interface LocalTarget extends Kind {
  dataDir: string
}

export interface RemoteTarget extends Kind {
  host: string
  token: string | undefined
  caFile: string | undefined
}

/** The server that a command is meant for. */
export type Target = LocalTarget | RemoteTarget

/** `program` is `croft`, or `croft tunnel`. */
export function targetOf(program: Command): Target {
  const { dataDir, host, ca } = program.optsWithGlobals<GlobalOptions>()
  const kind: Kind = program.name() === 'tunnel' ? { tunnel: true } : {}
  // An unset shell variable must not send a command to the default server instead.
  if (dataDir === '' || host === '') throw new CroftError('InvalidRequest', t('cli.empty-target'))
  if (host === undefined) {
    if (ca !== undefined) throw new CroftError('InvalidRequest', t('cli.ca-without-host'))
    return {
      ...kind,
      dataDir: resolve(dataDir ?? variable('CROFT_DATA_DIR') ?? defaultDataDir(kind)),
    }
  }
  if (dataDir !== undefined) throw new CroftError('InvalidRequest', t('cli.two-targets'))
  return { ...kind, host, token: variable('CROFT_TOKEN'), caFile: ca }
}

export function defaultDataDir({ tunnel }: Kind): string {
  return tunnel ? DEFAULT_TUNNEL_DIR : DEFAULT_DATA_DIR
}

export function localTargetOf(program: Command): LocalTarget {
  const target = targetOf(program)
  if ('host' in target) throw new CroftError('InvalidRequest', t('cli.local-only'))
  return target
}

export function remoteTargetOf(program: Command): RemoteTarget {
  const target = targetOf(program)
  if ('host' in target) return target
  throw new CroftError('InvalidRequest', t('cli.remote-only'))
}

function variable(name: string): string | undefined {
  const value = process.env[name]?.trim()
  return value === '' ? undefined : value
}
