import { createHash } from 'node:crypto'
import { CroftError } from '../../../core/error.ts'
import { run } from '../../../core/run.ts'
import { ENDS_WITH_PARENT } from '../restic/enclosure.ts'
import { failure } from '../restic/failure.ts'
import { t } from './messages.ts'

const SCAN_SECONDS = 15

/** The best first. */
const TYPES = ['ed25519', 'ecdsa', 'rsa']

/** As `ssh-keygen -l` shows it. */
export function fingerprintOf(hostKey: string): string {
  const hash = createHash('sha256').update(hostKey.split(' ')[1] ?? '', 'base64')
  return `SHA256:${hash.digest('base64').replace(/=+$/, '')}`
}

/** The key to record for a server: the one that was named, or else the best that it shows. */
export async function chooseHostKey(
  server: { host: string; port: number; address: string },
  named: string | undefined,
  signal: AbortSignal,
): Promise<string> {
  if (named && !named.startsWith('SHA256:')) return named.split(' ', 2).join(' ')
  const keys = await scan(server, signal)
  const key = keys.find((shown) => !named || fingerprintOf(shown) === named)
  if (key) return key
  const offered = keys.map(fingerprintOf).join(', ')
  const facts = { address: server.address, fingerprint: named ?? '', offered }
  const info = { reason: 'host-key' }
  throw new CroftError('OpenSsh', t('target.other-host-key', facts), { info })
}

async function scan(
  { host, port, address }: Parameters<typeof chooseHostKey>[0],
  signal: AbortSignal,
): Promise<string[]> {
  const flags = ['-T', String(SCAN_SECONDS), '-t', TYPES.join(), '-p', String(port)]
  let said = ''
  const output = await run([...ENDS_WITH_PARENT, 'ssh-keyscan', ...flags, '--', host], {
    signal,
    onStderr: (text) => (said ||= text.startsWith('#') ? '' : text),
  }).catch(() => '')
  signal.throwIfAborted()
  const keys = [...output.matchAll(/^[^#\s]\S* (\S+ \S+)$/gm)].map(([, key = '']) => key)
  if (keys.length === 0) {
    throw failure(
      'unreachable',
      { address, patience: SCAN_SECONDS },
      { detail: said.split('\n')[0] },
    )
  }
  const rank = (key: string) => TYPES.findIndex((type) => key.split(' ')[0]?.includes(type))
  return keys.sort((a, b) => rank(a) - rank(b))
}
