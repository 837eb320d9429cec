import { CroftError } from '../../../core/error.ts'
import { blocksStart } from '../../../package/abi/task-rules.ts'
import { Logs } from '../../logs/logs.ts'
import { readPage } from '../../logs/page.ts'
import type { Paths } from '../../paths.ts'
import { manifestOf, type PackageEntry } from '../../services/state.ts'
import { step } from '../../steps.ts'
import type { Notification } from '../../system/notification.ts'
import type { Report } from '../job-run.ts'
import type { Proof } from '../state.ts'
import { t } from './messages.ts'
import type { Understudy } from './understudy.ts'

const QUOTED_LINES = 15
/** Together they fit a job's result, which would otherwise be cut where the log says most. */
const MAX_CAUSE = 800
const MAX_QUOTE = 1000

interface Part {
  id: string
  /** Holds the restore point. */
  folder: string
  venue: Paths
  report: Report
  signal: AbortSignal
}

/** Has the understudy restore a service and, if that can run by itself, bring it to health. */
export async function perform(understudy: Understudy, part: Part): Promise<Proof['reached']> {
  const { id, folder, report, signal } = part
  const call = (method: string, params: object) => understudy.call(method, params, signal)
  const canStart = async (): Promise<boolean> => {
    const dump = await call('db.dump', { pointer: `/public/packageData/${id}` })
    return runsByItself((dump as { value: PackageEntry }).value)
  }

  try {
    await step('verify.restore', id, () => call('backup.rehearse', { folder }))
    if (!(await canStart())) return 'restored'
    report('starting')
    return await step('verify.start', id, async () => {
      try {
        await call('package.start', { id })
        await call('package.wait', { id, until: 'healthy' })
        return 'healthy'
      } catch (error) {
        // A package may name a dependency, or set a task, only as it starts.
        if (await canStart().catch(() => true)) throw error
        return 'restored'
      }
    })
  } catch (error) {
    signal.throwIfAborted()
    const cause = CroftError.from(error).message.slice(0, MAX_CAUSE)
    const log = (await endOfLog(understudy, part).catch(() => '')).slice(-MAX_QUOTE)
    const message = log === '' ? cause : t('verify.with-log', { cause, log })
    throw new CroftError('Restore', message, { cause: error })
  }
}

function runsByItself(entry: PackageEntry): boolean {
  return (
    Object.values(manifestOf(entry).dependencies).every(({ optional }) => optional) &&
    Object.keys(entry.currentDependencies).length === 0 &&
    !Object.values(entry.tasks).some(blocksStart)
  )
}

async function endOfLog(understudy: Understudy, { id, venue, signal }: Part): Promise<string> {
  const page = await readPage(new Logs(venue).directoryFor(id), { limit: QUOTED_LINES })
  if (page.entries.length > 0) return page.entries.map(({ message }) => `  ${message}`).join('\n')
  // A restore that fails takes the log along, and leaves its end in a notification.
  const listed = await understudy.call('notification.list', { limit: 1 }, signal)
  const quote = (listed as Notification[])[0]?.data
  return typeof quote === 'string' ? quote.split('\n').slice(-QUOTED_LINES).join('\n') : ''
}
