import type { FullProgress } from '#src/client/index'
import { CroftError } from '#src/core/error'
import type { Api } from '../api/api.ts'

export interface Choices {
  trustNewKey: boolean
  waiveSnapshot: boolean
}

interface Options extends Choices {
  onProgress: (progress: FullProgress) => void
  signal: AbortSignal
}

/**
 * Uploads a package file, and follows its install. Once the file has arrived the install needs no
 * connection, so if that is lost it `goes-on`, and the state shows the rest.
 */
export async function installFile(
  api: Api,
  file: File,
  options: Options,
): Promise<'done' | 'goes-on'> {
  const { onProgress, signal, ...choices } = options
  const streams = await api.call('package.sideload', { ...choices, detach: true }, { signal })
  let hasArrived = false

  async function follow(): Promise<void> {
    for await (const progress of api.follow<FullProgress>(streams.progress, { signal })) {
      hasArrived = progress.phases[0]?.progress === true
      onProgress(progress)
    }
    signal.throwIfAborted()
  }

  async function upload(): Promise<void> {
    const warn = (event: Event): void => event.preventDefault()
    addEventListener('beforeunload', warn)
    try {
      await api.upload(streams.upload, file, { signal })
    } catch (error) {
      if (!hasArrived) throw error
    } finally {
      removeEventListener('beforeunload', warn)
    }
  }

  return Promise.all([follow(), upload()]).then(
    () => 'done',
    (error: unknown) => {
      if (hasArrived && CroftError.from(error).kind === 'Network') return 'goes-on'
      throw error
    },
  )
}
