import { z } from 'zod'
import type { Features } from '../features.ts'
import type { Call, Scope } from './call.ts'
import type { Served } from './common.ts'

export type ApiFeatures = Served<Features>

/** Returning nothing is answered as `null`. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- it is only used as a return type
type Returned<Result> = null extends Result ? Result | void : Result

interface Declaration<Parts, Input extends z.ZodType, Output extends z.ZodType> {
  description: string
  scope: Scope
  /** `true` to offer the method as an MCP tool, or else the reason against it. */
  mcp: true | string
  /** No parameters if left out. */
  input?: Input
  /** `null` if left out. It types and documents the result, which is sent as returned. */
  output?: Output
  run(
    features: Parts,
    input: z.output<Input>,
    call: Call,
  ): NoInfer<Returned<z.output<Output>> | Promise<Returned<z.output<Output>>>>
}

export interface Method<
  Name extends string = string,
  Params = unknown,
  Result = unknown,
  Parts = ApiFeatures,
> {
  name: Name
  description: string
  scope: Scope
  mcp: true | string
  input: z.ZodType<unknown, Params>
  output: z.ZodType<Result>
  /** `input` must have come out of this method's own schema. */
  run: (features: Parts, input: unknown, call: Call) => unknown
}

/** Any method that can be run with `Parts`. */
export type MethodOn<Parts> = Method<string, unknown, unknown, Parts>

/** How to declare the methods of a daemon whose features are `Parts`. */
export function methodsOn<Parts>() {
  return <
    const Name extends string,
    Input extends z.ZodType = z.ZodType<Record<string, never>, Record<string, never>>,
    Output extends z.ZodType = z.ZodNull,
  >(
    name: Name,
    declaration: Declaration<Parts, Input, Output>,
  ): NoInfer<Method<Name, z.input<Input>, z.output<Output>, Parts>> => {
    const input = strict(declaration.input ?? z.object({}))
    const output = declaration.output ?? z.null()
    return { ...declaration, name, input, output } as Method<
      Name,
      z.input<Input>,
      z.output<Output>,
      Parts
    >
  }
}

/** Declares an API method. JSON-RPC, the typed client and the reference all derive from this. */
export const method = methodsOn<ApiFeatures>()

/** Declares a method that a tunnel has as well. */
export const commonMethod = methodsOn<Served>()

/** A misspelt parameter, say the one that keeps a package's data, must not pass for an absent one. */
function strict(schema: z.ZodType): z.ZodType {
  return schema instanceof z.ZodObject && !schema.def.catchall ? schema.strict() : schema
}
