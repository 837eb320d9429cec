import { stat } from 'node:fs/promises'
import type { Client } from '../../client/client.ts'
import type { Params, Result } from '../../client/types.ts'
import { CroftError } from '../../core/error.ts'
import { ExtendedVersion } from '../../core/versions/extended-version.ts'
import type { FullProgress } from '../../package/abi/progress.ts'
import { withTarget } from '../connect.ts'
import { invocation, shellWord } from '../invocation.ts'
import { t } from './messages.ts'
import { t as common } from '../messages.ts'
import { onSignals } from '../signals.ts'
import type { Target } from '../target.ts'
import { note } from '../terminal/output.ts'
import { describeProgress } from '../terminal/progress.ts'
import { StatusLine } from '../terminal/status-line.ts'
import { choicesOf } from './choices.ts'
import { announce, askFirst, type Change, type InstallOptions } from './conversation.ts'

const REFRESH_INTERVAL = 250

/** Has the server build and install a package of its catalog. */
export async function installById(
  target: Target,
  id: string,
  options: InstallOptions,
): Promise<void> {
  const croft = invocation(target)
  const namesake = await stat(id).catch(() => null)
  if (namesake?.isFile()) note(t('install.namesake', { croft, id, path: shellWord(`./${id}`) }))

  await withTarget(target, async (client) => {
    const { title, version } = await client.call('catalog.get', { id })
    const previous = await client.call('package.installed-version', { id })
    const change = { id, title, version, previous }
    const { trustNewKey, reinstall } = options
    if (trustNewKey || reinstall || !isUpToDate(change)) await askFirst(client, change, options)

    const result = await follow(client, { id, version, reinstall, ...choicesOf(options) })
    if (result.changed) return announce(client, target, change)
    const facts = { id, version, installed: result.version }
    note(t(result.version === version ? 'install.already' : 'install.newer', facts))
  })
}

/** Unless a flag says otherwise, the server leaves such a service as it is. */
export function isUpToDate({ previous, version }: Change): boolean {
  if (previous === null) return false
  const order = ExtendedVersion.parse(previous).compare(ExtendedVersion.parse(version))
  return order !== null && order >= 0
}

/** Returns when the install has ended. Ctrl-C cancels it, and waits until it is undone. */
export async function follow(
  client: Client,
  request: Params<'package.install'>,
): Promise<Result<'package.install'>> {
  const { id } = request
  using status = new StatusLine(t('install.working', { id }))
  const hangUp = new AbortController()
  let cancelling = false

  using _signals = onSignals(['SIGINT'], (_, count) => {
    cancelling = true
    status.show(t('install.cancelling'))
    const abort = (): void => hangUp.abort(new CroftError('Cancelled', common('cli.cancelled')))
    if (count > 1) abort()
    else client.call('package.cancel-install', { id }).catch(abort)
  })

  const pointer = `/public/packageData/${id}/stateInfo/installingInfo/progress`
  const refresh = async (): Promise<void> => {
    const progress = (await client.call('db.dump', { pointer })).value as FullProgress | null
    if (progress === null || cancelling) return
    status.show(`${t('install.working', { id })}: ${describeProgress(progress)}`)
  }
  // The call's answer tells how it went, with or without progress.
  using _timer = status.visible
    ? setInterval(() => void refresh().catch(() => undefined), REFRESH_INTERVAL)
    : null
  return await client.call('package.install', { ...request, wait: true }, { signal: hangUp.signal })
}
