import type { methods } from '../tunnel/methods.ts'
import type { Client } from './client.ts'
import type { ArgumentsFor, ByName, ParamsOf, ResultOf } from './types.ts'

type Table = ByName<typeof methods>

export type TunnelMethodName = keyof Table

export type TunnelParams<Name extends TunnelMethodName> = ParamsOf<Table[Name]>

export type TunnelResult<Name extends TunnelMethodName> = ResultOf<Table[Name]>

export type TunnelCallArguments<Name extends TunnelMethodName> = ArgumentsFor<TunnelParams<Name>>

export interface TunnelClient {
  call<Name extends TunnelMethodName>(
    name: Name,
    ...rest: TunnelCallArguments<Name>
  ): Promise<TunnelResult<Name>>
}

/** A tunnel speaks the server's protocol, with methods of its own. */
export function asTunnel(client: Pick<Client, 'request'>): TunnelClient {
  return {
    call: <Name extends TunnelMethodName>(
      name: Name,
      ...[params, options]: TunnelCallArguments<Name>
    ) => client.request(name, params, options) as Promise<TunnelResult<Name>>,
  }
}
