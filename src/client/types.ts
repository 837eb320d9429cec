import type { Method } from '../server/api/method.ts'
import type { methods } from '../server/methods.ts'

// Only types cross from the server, so none of its code reaches a browser.
type Table = { [Each in (typeof methods)[number] as Each['name']]: Each }

export type MethodName = keyof Table

export type Params<Name extends MethodName> =
  Table[Name] extends Method<string, infer Input> ? Input : never

export type Result<Name extends MethodName> =
  Table[Name] extends Method<string, unknown, infer Output> ? Output : never

export interface CallOptions {
  signal?: AbortSignal
}

export interface LogInOptions extends CallOptions {
  /** From an authenticator app, or a recovery code, where two-factor sign-in is on. */
  code?: string
}

export interface UploadOptions extends CallOptions {
  /** Bytes in a streamed body. With it, the server can report progress as a fraction. */
  size?: number
}

/** The parameters may be left out where none is required. */
export type CallArguments<Name extends MethodName> =
  Record<string, never> extends Params<Name>
    ? [params?: Params<Name>, options?: CallOptions]
    : [params: Params<Name>, options?: CallOptions]
