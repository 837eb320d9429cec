import { ensurePrograms } from '../../../core/programs/programs.ts'
import { surveyHost } from '../host/survey.ts'
import { readGatewayFile } from './accept.ts'
import type { Candidate } from './changes.ts'
import { resolveEndpoint } from './endpoint.ts'
import { listenerOn } from './listener.ts'

/** Reads a file, and looks at all on the machine that bears on it. */
export async function candidateOf(text: string): Promise<Candidate> {
  const file = readGatewayFile(text)
  await ensurePrograms(['wg'])
  const [[endpointAddress], { routes }, listener] = await Promise.all([
    resolveEndpoint(file.host),
    surveyHost(null),
    listenerOn(file.config.listenPort),
  ])
  return { ...file, endpointAddress, routes, listener }
}
