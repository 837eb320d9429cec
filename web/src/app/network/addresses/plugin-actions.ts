import { own } from '#src/core/own'
import type { HostnameInfo } from '#src/package/abi/network'
import type { ActionRequest } from '../../actions/actions.ts'
import { obstacleIn, type Obstacle } from '../../actions/obstacle.ts'
import type { Package } from '../../packages/package.ts'
import type { Door, HostView } from '../host-view.ts'

/** How plugins name the server's own host. */
const SERVER = { package: 'start-os', host: 'admin' }

export interface Addition {
  /** Its title. */
  plugin: string
  request: ActionRequest
  obstacle: Obstacle | null
}

interface PluginAction {
  name: string
  request: ActionRequest
}

/** For each URL plugin, such as Tor, the action by which it gives this port an address. */
export function additionsAt(view: HostView, door: Door, packages: Package[]): Addition[] {
  return packages.flatMap((it) => {
    if (!it.plugin.url || !('interfaces' in door.binding)) return []
    const actionId = it.plugin.url.tableAction
    const prefill = { urlPluginMetadata: placeOf(view, door) }
    const request = { packageId: it.id, actionId, prefill }
    return { plugin: it.manifest.title, request, obstacle: obstacleIn(it, actionId) }
  })
}

/** What the plugin that gave out `address` offers to do with it. Removing it comes last. */
export function actionsOn(
  view: HostView,
  door: Door,
  address: HostnameInfo,
  packages: Package[],
): PluginAction[] {
  const { metadata, ...location } = address
  if (metadata.kind !== 'plugin') return []
  const { packageId, overflowActions, removeAction, info } = metadata
  const actions = packages.find(({ id }) => id === packageId)?.actions ?? {}
  const prefill = { urlPluginMetadata: { ...placeOf(view, door), ...location, info } }
  return [...overflowActions, ...(removeAction === null ? [] : [removeAction])].flatMap(
    (actionId) => {
      const action = own(actions, actionId)
      return action ? { name: action.name, request: { packageId, actionId, prefill } } : []
    },
  )
}

function placeOf({ ref }: HostView, { binding, internalPort }: Door): object {
  const { package: packageId, host: hostId } = ref ?? SERVER
  const [interfaceId] = 'interfaces' in binding ? Object.keys(binding.interfaces) : []
  return { packageId, hostId, interfaceId, internalPort }
}
