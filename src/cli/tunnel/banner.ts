import type { Problem } from '../../tunnel/state.ts'
import type { Tunnel } from '../../tunnel/tunnel.ts'
import { t as shared } from '../daemon/messages.ts'
import { t } from './daemon-messages.ts'

/** What `croft tunnel serve` prints once it serves. `croft` is how to reach it from a terminal. */
export function banner({ url, setupCode, state }: Tunnel, croft: string): string {
  const { serverInfo, wg, problems } = state
  const firstSteps = [
    ...(setupCode === null ? [] : ['setup']),
    'device add home --server',
    '--help',
  ]
  const sections = [
    [t('tunnel.running', { version: serverInfo.version }), url],
    [shared('serve.trust'), `${url}/ca.crt`, `SHA-256 ${serverInfo.caFingerprint}`],
    [t('tunnel.wireguard-port', { port: wg.port })],
    problems.length > 0 && [shared('serve.problems'), ...problems.map(describeProblem)],
    [shared('serve.next'), ...firstSteps.map((step) => `${croft} ${step}`)],
    // The code is in the fragment, which a browser sends to nobody.
    setupCode !== null && [
      shared('serve.setup-code', { code: setupCode }),
      `${url}/#code=${setupCode}`,
    ],
    [t('tunnel.stop')],
  ]
  return sections
    .filter((lines) => lines !== false)
    .map((lines) => lines.join('\n  '))
    .join('\n\n')
}

/** The pages show the same messages, which therefore name no option. */
export function describeProblem({ kind, message }: Problem): string {
  return kind === 'endpoint' ? `${message} ${t('tunnel.give-endpoint')}` : message
}
