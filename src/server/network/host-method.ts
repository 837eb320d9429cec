import { z } from 'zod'
import { Id, PackageId } from '../../core/ids.ts'
import { ADMIN_HOST } from '../../package/abi/network.ts'
import type { Scope } from '../api/call.ts'
import { method, type ApiFeatures, type Method } from '../api/method.ts'
import type { HostRef } from './hosts.ts'

const Named = z.object({ package: PackageId, host: Id })

interface Declaration<Input extends z.ZodObject, Output extends z.ZodType> {
  /** Is given the words for the host. */
  description: (host: string) => string
  scope: Scope
  mcp: true | string
  input: Input
  output: Output
  run(
    features: ApiFeatures,
    input: z.output<Input> & HostRef,
  ): NoInfer<z.output<Output> | Promise<z.output<Output>>>
}

/** An object without keys is typed as one that can have none, and so could not be extended. */
type WithHost<Params> = (string extends keyof Params ? unknown : Params) & {
  package: string
  host: string
}

type Pair<Name extends string, Params, Result> = readonly [
  Method<`package.host.${Name}`, WithHost<Params>, Result>,
  Method<`server.host.${Name}`, Params, Result>,
]

/** Declares a method twice: for a host of a service, and for the server's own. */
export function hostMethods<
  const Name extends string,
  Input extends z.ZodObject,
  Output extends z.ZodType,
>(
  name: Name,
  declaration: Declaration<Input, Output>,
): Pair<Name, z.input<Input>, z.output<Output>> {
  const { description, input, ...shared }: Declaration<z.ZodObject, z.ZodType> = declaration
  const pair: readonly [Method, Method] = [
    method(`package.host.${name}`, {
      ...shared,
      description: description('a service’s host'),
      input: Named.extend(input.shape) as typeof Named,
      run: (features, { package: packageId, host: hostId, ...params }) =>
        shared.run(features, { ...params, packageId, hostId }),
    }),
    method(`server.host.${name}`, {
      ...shared,
      description: description('the server itself'),
      input,
      run: (features, params) =>
        shared.run(features, { ...params, packageId: null, hostId: ADMIN_HOST }),
    }),
  ]
  return pair as Pair<Name, z.input<Input>, z.output<Output>>
}
