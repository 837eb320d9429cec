import type { LogBatch, LogEntry, Params, Result } from '#src/client/index'
import type { Api } from '../api/api.ts'
import { plainText } from './ansi.ts'

/** The most that the server gives at once. */
export const PAGE_LINES = 10_000

/** The log of one service, or without an id the server's own. */
export class LogSource {
  readonly #api: Api
  readonly #id: string | null

  constructor(api: Api, id: string | null) {
    this.#api = api
    this.#id = id
  }

  page(query: Params<'server.logs'>, signal?: AbortSignal): Promise<Result<'server.logs'>> {
    return this.#id === null
      ? this.#api.call('server.logs', query, { signal })
      : this.#api.call('package.logs', { id: this.#id, ...query }, { signal })
  }

  /** Without a cursor, it starts with a page of the last lines. */
  async follow(cursor: string | null, signal: AbortSignal): Promise<AsyncIterable<LogBatch>> {
    const from = { cursor, limit: PAGE_LINES, batch: true }
    const { guid } = await (this.#id === null
      ? this.#api.call('server.logs.follow', from, { signal })
      : this.#api.call('package.logs.follow', { id: this.#id, ...from }, { signal }))
    return this.#api.follow<LogBatch>(guid, { signal })
  }

  /** All that is stored, as parts of one text. It reads backward, so a busy log has an end too. */
  async whole(): Promise<string[]> {
    const parts: string[] = []
    let page = await this.page({ limit: PAGE_LINES })
    while (page.entries.length > 0) {
      parts.unshift(page.entries.map(asText).join(''))
      page = await this.page({ limit: PAGE_LINES, cursor: page.startCursor, before: true })
    }
    return parts
  }
}

/** Without escapes, which would steer the terminal of whoever prints the file. */
function asText({ timestamp, message }: LogEntry): string {
  return `${timestamp} ${plainText(message)}\n`
}
