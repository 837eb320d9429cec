import { connectionError } from './transport.ts'
import type { Answer, Frame, Post, Socket, SocketEvents, Transport } from './transport.ts'

const SEND_BUFFER = 1024 * 1024
const SEND_POLL = 20

/** A transport on `fetch` and `WebSocket`, for browsers and whatever else has them. */
export class WebTransport implements Transport {
  readonly place: string

  constructor(origin: string) {
    this.place = origin
  }

  async post(path: string, { headers, body, signal }: Post): Promise<Answer> {
    const whole = typeof body === 'string' || body instanceof Blob
    try {
      const response = await fetch(this.place + path, {
        method: 'POST',
        headers,
        ...(whole ? { body } : { body: readable(body), duplex: 'half' }),
        // Services on the other ports of this host can set cookies, and enough of them to break it.
        credentials: 'omit',
        redirect: 'error',
        signal,
      })
      const sequence = response.headers.get('x-patch-sequence')
      return { status: response.status, sequence, text: await response.text() }
    } catch (error) {
      signal.throwIfAborted()
      throw connectionError('unreachable', this.place, error)
    }
  }

  connect(path: string, signal: AbortSignal, events?: SocketEvents): Promise<Socket> {
    signal.throwIfAborted()
    const ws = new WebSocket(this.place.replace(/^http/, 'ws') + path)
    const abort = (): void => ws.close()
    ws.binaryType = 'arraybuffer'
    ws.addEventListener('message', ({ data }) =>
      events?.message(typeof data === 'string' ? data : new Uint8Array(data as ArrayBuffer)),
    )
    signal.addEventListener('abort', abort)
    return new Promise<Socket>((resolve, reject) => {
      const fail = (): void =>
        reject(
          signal.aborted
            ? (signal.reason as Error)
            : connectionError('unreachable', this.place, 'WebSocket'),
        )
      ws.addEventListener('error', fail)
      ws.addEventListener('close', ({ code }) => events?.close(code))
      ws.addEventListener('open', () =>
        resolve({ raw: ws, send: (frame) => send(ws, frame), close: () => ws.close(1000) }),
      )
    }).finally(() => signal.removeEventListener('abort', abort))
  }
}

/** A browser's socket has no event for when its buffer has drained. */
async function send(ws: WebSocket, frame: Frame): Promise<void> {
  // A browser takes no view of shared memory, and a copy is never one.
  ws.send(typeof frame === 'string' ? frame : new Uint8Array(frame))
  while (ws.readyState === ws.OPEN && ws.bufferedAmount > SEND_BUFFER) {
    await new Promise((resolve) => setTimeout(resolve, SEND_POLL))
  }
}

/** `ReadableStream.from`, which most browsers lack. */
function readable(source: AsyncIterable<Uint8Array>): ReadableStream<Uint8Array> {
  const iterator = source[Symbol.asyncIterator]()
  return new ReadableStream({
    async pull(controller): Promise<void> {
      const next = await iterator.next()
      if (next.done) controller.close()
      else controller.enqueue(next.value)
    },
    async cancel(): Promise<void> {
      await iterator.return?.()
    },
  })
}
