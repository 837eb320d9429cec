import { own } from '../../../core/own.ts'
import type { State } from '../../state/model.ts'
import type { Route } from '../host/survey.ts'
import type { Problem } from '../problems.ts'
import { addressClash } from './clashes.ts'
import { allImported, findImported, nameOf } from './imported.ts'
import { t } from './messages.ts'
import { outboundOf } from './outbound.ts'
import { nameServersOf } from './upstreams.ts'

export function gatewayProblems(state: State, routes: Route[]): Problem[] {
  const problems: Problem[] = []
  for (const imported of allImported(state)) {
    const { id, info } = imported
    const about = { packageId: null, gateway: id }
    const gateway = nameOf(state, id)
    if (info.status === 'down') {
      const text = t('gateway.down', { gateway, cause: info.problem ?? '' })
      problems.push({ ...about, kind: 'gateway', text })
    }
    const cause = addressClash(state, imported, routes)
    if (cause)
      problems.push({ ...about, kind: 'subnet', text: t('gateway.clash', { gateway, cause }) })
  }
  for (const id of state.private.network.connected) {
    const text = serviceProblem(state, id)
    if (text) problems.push({ kind: 'gateway', packageId: id, text })
  }
  return problems
}

function serviceProblem(state: State, id: string): string | null {
  const chosen = outboundOf(state, id)
  if (chosen === null) return null
  const terms = { id, gateway: nameOf(state, chosen) }
  const imported = findImported(state, chosen)
  if (imported) return nameServersOf(imported.config).length > 0 ? null : t('gateway.no-dns', terms)
  return own(state.public.serverInfo.network.gateways, chosen) ? null : t('gateway.gone', terms)
}
