import type { Command } from 'commander'
import { CroftError } from '../../core/error.ts'
import { withServer } from '../connect.ts'
import { formatTable, print, printJson } from '../terminal/output.ts'
import { StatusLine } from '../terminal/status-line.ts'
import { t } from './messages.ts'

/** Fails only for what is known to be wrong. */
export async function checkDomain(program: Command, fqdn: string, json?: boolean): Promise<void> {
  const { ok, findings } = await withServer(program, async (client) => {
    using _status = new StatusLine(t('check.checking', { fqdn }))
    return await client.call('net.domain.check', { fqdn })
  })
  if (json) printJson(findings)
  else print(formatTable(findings.map((finding) => [verdictOf(finding.ok), finding.text])))
  if (ok === false) throw new CroftError('Network', t('check.failed', { fqdn }))
}

function verdictOf(ok: boolean | null): string {
  if (ok === null) return t('check.unknown')
  return t(ok ? 'check.right' : 'check.wrong')
}
