import type { Command } from 'commander'
import { currentLocale, localize } from '../../core/i18n/locale.ts'
import { withTarget } from '../connect.ts'
import { t as help } from '../help-messages.ts'
import { invocation } from '../invocation.ts'
import { t } from '../messages.ts'
import { targetOf, type Target } from '../target.ts'
import { note, printListing } from '../terminal/output.ts'

export function register(program: Command): void {
  program
    .command('catalog')
    .description(help('help.catalog'))
    .option('--json', help('help.json'))
    .action(({ json }: { json?: boolean }) => listCatalog(targetOf(program), json))
}

async function listCatalog(target: Target, json: boolean | undefined): Promise<void> {
  const { t: text } = await import('../install/messages.ts')
  const [offers, services] = await withTarget(target, (client) =>
    Promise.all([client.call('catalog.list'), client.call('package.list')]),
  )
  const rows = offers.map((offer) => {
    const service = services.find(({ id, state }) => id === offer.id && state !== 'installing')
    return { ...offer, installedVersion: service?.version ?? null }
  })
  printListing(rows, {
    json,
    empty: text('catalog.empty', { croft: invocation(target) }),
    columns: [
      [t('column.id'), ({ id }) => id],
      [t('column.version'), ({ version }) => version],
      [t('column.installed'), ({ installedVersion }) => installedVersion ?? ''],
      [t('column.about'), ({ description }) => localize(description.short, currentLocale())],
    ],
  })
  if (!json && rows.length > 0) note(text('catalog.hint', { croft: invocation(target) }))
}
