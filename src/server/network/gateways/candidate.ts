import { ensurePrograms } from '../../../core/programs/programs.ts'
import { hostSockets, Programs } from '../host/sockets.ts'
import { surveyHost } from '../host/survey.ts'
import { readGatewayFile } from './accept.ts'
import type { Candidate } from './changes.ts'
import { resolveEndpoint } from './endpoint.ts'

/** Reads a file, and looks at all on the machine that bears on it. */
export async function candidateOf(text: string): Promise<Candidate> {
  const file = readGatewayFile(text)
  await ensurePrograms(['wg'])
  const [[endpointAddress], { routes }, sockets] = await Promise.all([
    resolveEndpoint(file.host),
    surveyHost(null),
    hostSockets(),
  ])
  const socket = sockets.find(
    ({ protocol, port }) => protocol === 'udp' && port === file.config.listenPort,
  )
  const listener = socket ? await new Programs().nameOf(socket) : null
  return { ...file, endpointAddress, routes, listener }
}
