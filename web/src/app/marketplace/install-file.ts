import type { FullProgress } from '#src/client/index'
import type { Api } from '../api/api.ts'

interface Options {
  trustNewKey: boolean
  onProgress: (progress: FullProgress) => void
  signal: AbortSignal
}

/**
 * Uploads a package file, and resolves when it is installed. The outcome comes by the WebSocket: a
 * browser on the server's own machine drops its open requests when the new sandbox gets its link.
 */
export async function installFile(api: Api, file: File, options: Options): Promise<void> {
  const { trustNewKey, onProgress, signal } = options
  const streams = await api.call('package.sideload', { trustNewKey, detach: true }, { signal })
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

  await Promise.all([follow(), upload()])
}
