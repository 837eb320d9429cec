import type { Command } from 'commander'
import { withServer } from '../connect.ts'
import { t as common } from '../messages.ts'
import { formatTime } from '../terminal/format.ts'
import { note, printListing } from '../terminal/output.ts'
import { t } from './messages.ts'

export async function listCertificates(
  program: Command,
  id?: string,
  json?: boolean,
): Promise<void> {
  const rows = await withServer(program, (client) =>
    client.call('net.certificates', { package: id }),
  )
  printListing(rows, {
    json,
    empty: t('certificates.none'),
    columns: [
      [common('column.service'), ({ packageId }) => packageId ?? 'Croft'],
      [t('certificates.address'), ({ hostname, port }) => `${bracketed(hostname)}:${port}`],
      [t('certificates.issuer'), ({ issuer }) => issuer ?? '–'],
      [t('certificates.expires'), ({ notAfter }) => (notAfter ? formatTime(notAfter) : '–')],
    ],
  })
  for (const problem of new Set(rows.flatMap((row) => row.problem ?? []))) note(problem)
}

function bracketed(hostname: string): string {
  return hostname.includes(':') ? `[${hostname}]` : hostname
}
