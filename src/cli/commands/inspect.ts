import type { Command } from 'commander'
import { currentLocale, localize } from '../../core/i18n/locale.ts'
import type { PackageFile } from '../../package/package-file.ts'
import { t as help } from '../help-messages.ts'
import { t } from '../package-messages.ts'
import { formatSize } from '../terminal/format.ts'
import { formatTable, print, printJson } from '../terminal/output.ts'
import { StatusLine } from '../terminal/status-line.ts'

export function register(program: Command): void {
  program
    .command('inspect <file>')
    .description(t('help.inspect'))
    .option('--json', help('help.json'))
    .action(async (path: string, { json }: { json?: boolean }) => {
      const file = await openVerified(path)
      if (json) printJson(report(file))
      else print(describe(file))
    })
}

async function openVerified(path: string): Promise<PackageFile> {
  const { PackageFile } = await import('../../package/package-file.ts')
  const file = await PackageFile.open(path)
  using status = new StatusLine()
  const onProgress = (bytes: number): void =>
    status.show(t('inspect.verifying', { percent: Math.floor((100 * bytes) / file.archive.size) }))
  await file.verify({ onProgress })
  return file
}

function report({ manifest, developerKey, architectures, archive }: PackageFile): object {
  const entries = Array.from(archive.files.values(), ({ path, size, hash }) => ({
    path,
    size,
    blake3: hash.toString('hex'),
  }))
  return { manifest, developerKey, architectures, size: archive.size, entries }
}

function describe(file: PackageFile): string {
  const { manifest, architectures, archive } = file
  const list = (items: string[]): string => items.join(', ') || '–'
  const facts = [
    [t('inspect.package'), `${manifest.title} (${manifest.id})`],
    [t('inspect.version'), manifest.version],
    [t('inspect.description'), localize(manifest.description.short, currentLocale())],
    [t('inspect.license'), manifest.license],
    [t('inspect.architectures'), architectures ? list(architectures) : t('inspect.any')],
    [t('inspect.volumes'), list(manifest.volumes)],
    [t('inspect.dependencies'), list(Object.keys(manifest.dependencies))],
    ['SDK', manifest.sdkVersion ?? '–'],
    [t('inspect.signer'), file.developerKey.replace(/-----[^-]+-----|\s/g, '')],
  ]
  const entries = Array.from(archive.files.values(), ({ path, size }) => [path, formatSize(size)])
  const verdict = t('inspect.intact', { size: formatSize(archive.size) })
  return [formatTable(facts), formatTable(entries), verdict].join('\n\n')
}
