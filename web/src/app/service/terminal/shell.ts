import type { Channel } from '../../api/api.ts'

/** Well below the most that the server takes in one message. */
const MAX_FRAME = 64 * 1024

export interface Size {
  rows: number
  cols: number
}

/** A command on `package.attach`. A text frame names the channel of the binary frame after it. */
export class Shell {
  readonly #stream: Channel

  constructor(stream: Channel) {
    this.#stream = stream
  }

  type(data: Uint8Array): void {
    for (let start = 0; start < data.length; start += MAX_FRAME) {
      this.#send('stdin', data.slice(start, start + MAX_FRAME))
    }
  }

  resize({ rows, cols }: Size): void {
    const size = new DataView(new ArrayBuffer(4))
    size.setUint16(0, rows)
    size.setUint16(2, cols)
    this.#send('resize', new Uint8Array(size.buffer))
  }

  /** Resolves to the exit code, or to null if the stream was closed before the command ended. */
  async read(show: (data: Uint8Array) => void): Promise<number | null> {
    let channel = 'stdout'
    for await (const frame of this.#stream) {
      if (typeof frame === 'string') channel = frame
      // A status as from wait(2): four bytes, of which the third is the code.
      else if (channel === 'exit') return frame[2] ?? 0
      else show(frame)
    }
    return null
  }

  #send(channel: string, data: Uint8Array): void {
    // A broken connection shows on the reading side.
    Promise.all([this.#stream.send(channel), this.#stream.send(data)]).catch(() => undefined)
  }
}
