// The process in which the daemon has the catalog read and packed. It does one job.
import { CroftError } from '../../../core/error.ts'
import { followLocale } from '../../../core/i18n/locale.ts'
import { describeFolders, packFolder } from './jobs.ts'
import type { Order, Report } from './protocol.ts'

// The daemon hangs up to cancel, and the kernel does it for a daemon that has died.
const hungUp = new AbortController()
process.once('disconnect', () => hungUp.abort())
if (!process.connected) hungUp.abort()

function report(message: Report): void {
  process.send?.(message, () => undefined)
}

async function answer({ job, input, locale }: Order): Promise<void> {
  followLocale(() => locale)
  const context = { signal: hungUp.signal, report }
  try {
    const work = job === 'pack' ? packFolder(input, context) : describeFolders(input, context)
    report({ type: 'done', output: await work })
  } catch (error) {
    report({ type: 'failed', error: CroftError.from(error).toWire() })
  }
}

process.once('message', (order: Order) => void answer(order))
