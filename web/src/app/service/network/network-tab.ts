import { Component, computed, inject } from '@angular/core'
import { OutboundCard } from '../../network/gateways/outbound-card.ts'
import { HostSection } from '../../network/host-section.ts'
import { doorsOf, type HostView } from '../../network/host-view.ts'
import { IsolationCard } from '../../network/isolation/isolation-card.ts'
import { CurrentService } from '../current-service.ts'

@Component({
  selector: 'croft-network-tab',
  imports: [HostSection, IsolationCard, OutboundCard],
  host: { class: 'stack' },
  template: `
    @for (view of hosts(); track view.ref?.host) {
      <croft-host-section [view]="view" [isOnly]="$count === 1" />
    }
    <croft-isolation-card [service]="service()" />
    <croft-outbound-card [service]="service()" />
  `,
  styleUrl: '../../network/page.less',
})
export default class NetworkTab {
  protected readonly service = inject(CurrentService).package
  protected readonly hosts = computed(() => {
    const { id, manifest, hosts } = this.service()
    return Object.entries(hosts)
      .map(([hostId, host]): HostView => ({
        ref: { package: id, host: hostId },
        title: manifest.title,
        host,
      }))
      .filter(({ host }) => doorsOf(host).length > 0 || hasDomains(host))
  })
}

/** A domain stays removable after the service has dropped the ports that it led to. */
function hasDomains({ publicDomains, privateDomains }: HostView['host']): boolean {
  return Object.keys({ ...publicDomains, ...privateDomains }).length > 0
}
