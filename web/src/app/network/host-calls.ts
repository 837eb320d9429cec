import { inject, Injectable } from '@angular/core'
import type { Params } from '#src/client/index'
import type { HostnameInfo } from '#src/package/abi/network'
import { Api } from '../api/api.ts'
import type { Door, HostView } from './host-view.ts'

/** Each method on a host exists twice, for a service's and for the server's. This chooses. */
@Injectable({ providedIn: 'root' })
export class HostCalls {
  readonly #api = inject(Api)

  setEnabled({ ref }: HostView, door: Door, address: HostnameInfo, enabled: boolean) {
    const params = { internalPort: door.internalPort, address, enabled }
    if (!ref) return this.#api.call('server.host.binding.set-address-enabled', params)
    return 'numberOfPorts' in door.binding
      ? this.#api.call('package.host.binding.set-range-address-enabled', { ...ref, ...params })
      : this.#api.call('package.host.binding.set-address-enabled', { ...ref, ...params })
  }

  addPublic({ ref }: HostView, params: Params<'server.host.address.domain.public.add'>) {
    return ref
      ? this.#api.call('package.host.address.domain.public.add', { ...ref, ...params })
      : this.#api.call('server.host.address.domain.public.add', params)
  }

  addPrivate({ ref }: HostView, params: Params<'server.host.address.domain.private.add'>) {
    return ref
      ? this.#api.call('package.host.address.domain.private.add', { ...ref, ...params })
      : this.#api.call('server.host.address.domain.private.add', params)
  }

  remove({ ref }: HostView, reach: 'public' | 'private', fqdn: string) {
    return ref
      ? this.#api.call(`package.host.address.domain.${reach}.remove`, { ...ref, fqdn })
      : this.#api.call(`server.host.address.domain.${reach}.remove`, { fqdn })
  }
}
