import type { Method, MethodOn } from '../server/api/method.ts'
import type { methods } from '../server/methods.ts'

// Only types cross from the server, so none of its code reaches a browser.
type Table = ByName<typeof methods>

export type ByName<Methods extends readonly MethodOn<never>[]> = {
  [Each in Methods[number] as Each['name']]: Each
}

export type ParamsOf<Declared> =
  Declared extends Method<string, infer Input, unknown, never> ? Input : never

export type ResultOf<Declared> =
  Declared extends Method<string, unknown, infer Output, never> ? Output : never

export type MethodName = keyof Table

export type Params<Name extends MethodName> = ParamsOf<Table[Name]>

export type Result<Name extends MethodName> = ResultOf<Table[Name]>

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
export type ArgumentsFor<Input> =
  Record<string, never> extends Input
    ? [params?: Input, options?: CallOptions]
    : [params: Input, options?: CallOptions]

export type CallArguments<Name extends MethodName> = ArgumentsFor<Params<Name>>
