import type { Client } from '../../client/client.ts'
import { CroftError } from '../../core/error.ts'
import { blocksStart } from '../../package/abi/task-rules.ts'
import type { PackageFile } from '../../package/package-file.ts'
import { withTarget } from '../connect.ts'
import { invocation, shellWord } from '../invocation.ts'
import { t } from '../install/messages.ts'
import { t as service } from '../service-messages.ts'
import { t as text } from '../package-messages.ts'
import { sideload } from '../sideload.ts'
import type { Target } from '../target.ts'
import { note } from '../terminal/output.ts'
import { withStatus } from '../terminal/status-line.ts'

/**
 * Installs a file over whatever version is there, and returns when the service is healthy.
 * `signal` ends that wait, but never an install that has begun.
 */
export function deploy(target: Target, file: PackageFile, signal: AbortSignal): Promise<void> {
  const { id, version } = file.manifest
  const croft = invocation(target)
  return withTarget(target, async (client) => {
    const previous = await client.call('package.installed-version', { id }, { signal })
    // An author wants to see a version that is not healthy, and not to have it undone.
    await sideload(client, {
      id,
      file: file.path,
      size: file.archive.size,
      healthTimeout: 0,
    }).catch((error: unknown) => {
      throw withKeyAdvice(CroftError.from(error), `${croft} install ${shellWord(file.path)}`)
    })
    note(t('install.done', { id, version }))

    if ((await client.call('package.tasks', { id })).some(blocksStart)) {
      return note(text('pack.not-started', { croft, id }))
    }
    await start(client, id, signal)
    if (previous !== null) return
    for (const { url } of await client.call('package.addresses', { id })) note(`  ${url}`)
  })
}

async function start(client: Client, id: string, signal: AbortSignal): Promise<void> {
  await client.call('package.start', { id })
  await withStatus(service('service.starting', { id }), () =>
    client.call('package.wait', { id, until: 'healthy' }, { signal }),
  )
  note(service('service.healthy', { id }))
}

/** The server's advice names an option of `install`, which a loop must not apply again and again. */
function withKeyAdvice(error: CroftError, install: string): CroftError {
  const { kind, message, info } = error
  if (!(info instanceof Object && 'reason' in info && info.reason === 'new-key')) return error
  const advice = text('pack.other-key', { command: `${install} --trust-new-key` })
  return new CroftError(kind, `${message}\n${advice}`, { cause: error })
}
