import type { Command } from 'commander'
import { asTunnel, type TunnelClient, type TunnelResult } from '../../client/tunnel.ts'
import { CroftError } from '../../core/error.ts'
import type { Problem } from '../../tunnel/state.ts'
import { withServer } from '../connect.ts'
import { note } from '../terminal/output.ts'
import { describeProblem } from './banner.ts'
import { t } from './messages.ts'

/** Runs `work` against the tunnel that the command line names, and then says what is amiss there. */
export function withTunnel(
  command: Command,
  work: (tunnel: TunnelClient) => Promise<void>,
): Promise<void> {
  return withServer(command, async (client) => {
    const tunnel = asTunnel(client)
    await work(tunnel)
    const { value } = await tunnel.call('db.dump', { pointer: '/public/problems' })
    for (const problem of value as Problem[]) note(describeProblem(problem))
  })
}

/** By its network, or else by its name. */
export async function findSubnet(tunnel: TunnelClient, text: string): Promise<string> {
  const subnets = await tunnel.call('subnet.list')
  const found = subnets.find(({ subnet }) => subnet === text) ?? subnets.find(isCalled(text))
  if (!found) throw new CroftError('NotFound', t('tunnel.no-such-subnet', { text }))
  return found.subnet
}

/** By its address, or else by its name. */
export async function findDevice(
  tunnel: TunnelClient,
  text: string,
): Promise<TunnelResult<'device.list'>[number]> {
  const devices = await tunnel.call('device.list')
  const found = devices.find(({ ip }) => ip === text) ?? devices.find(isCalled(text))
  if (!found) throw new CroftError('NotFound', t('tunnel.no-such-device', { text }))
  return found
}

function isCalled(text: string): (named: { name: string }) => boolean {
  return ({ name }) => name.toLowerCase() === text.trim().toLowerCase()
}
