import { originOf } from './address.ts'
import { Client } from './client.ts'
import { WebTransport } from './web-transport.ts'

export type { ErrorKind } from '../core/error-codes.ts'
export { CroftError } from '../core/error.ts'
export type { FullProgress } from '../package/abi/progress.ts'
export type { LogBatch } from '../server/logs/follow.ts'
export type { LogEntry } from '../server/logs/lines.ts'
export type { MetricsSample } from '../server/metrics/sample.ts'
export type { PublicState } from '../server/state/model.ts'
export type { Replica } from './replica.ts'
export type { Stream } from './stream.ts'
export type { Frame } from './transport.ts'
export type {
  CallOptions,
  LogInOptions,
  MethodName,
  Params,
  Result,
  UploadOptions,
} from './types.ts'
export type { Client }

/** A client on `fetch` and `WebSocket`. In a browser, `url` is `location.origin`. */
export function webClient({ url, token }: { url: string; token?: string | null }): Client {
  return new Client(new WebTransport(originOf(url)), token)
}
