import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { WebSocket } from 'ws'
import type { Paths } from '../paths.ts'
import type { Position } from './cursor.ts'
import { follow } from './follow.ts'

interface Following {
  from: Position
  batched: boolean
}

/** Where the logs are, and who is following them. */
export class Logs {
  readonly serverDirectory: string
  readonly #packages: string
  readonly #followers = new Map<AbortController, string>()

  constructor(paths: Pick<Paths, 'logs'>) {
    this.serverDirectory = join(paths.logs, 'server')
    this.#packages = join(paths.logs, 'packages')
  }

  directoryFor(id: string): string {
    return join(this.#packages, id)
  }

  /** Removes a package's log, and closes the sockets that follow it. */
  async remove(id: string): Promise<void> {
    const directory = this.directoryFor(id)
    for (const [follower, followed] of this.#followers) if (followed === directory) follower.abort()
    await rm(directory, { recursive: true, force: true })
  }

  /** Sends one entry or one batch a frame, no faster than the socket takes them. */
  async stream(directory: string, { from, batched }: Following, ws: WebSocket): Promise<void> {
    const follower = new AbortController()
    ws.once('close', () => follower.abort())
    this.#followers.set(follower, directory)
    try {
      for await (const batch of follow(directory, from, follower.signal)) {
        const frames = batched ? [batch] : batch.entries
        await Promise.all(
          frames.map((frame) => new Promise((sent) => ws.send(JSON.stringify(frame), sent))),
        )
        if (ws.readyState !== ws.OPEN) return
      }
      ws.close(1000)
    } finally {
      this.#followers.delete(follower)
    }
  }
}
