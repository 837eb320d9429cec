import { Component, computed, inject } from '@angular/core'
import { Frame } from '../shell/frame.ts'
import { Problem } from '../ui/problem.ts'
import { t } from './messages.ts'
import { TunnelState } from './state.ts'

const SECTIONS = [
  { path: '/', covers: /^\/($|[?#])/, icon: '@tui.monitor-smartphone', label: 'tunnel.devices' },
  { path: '/forwards', covers: /^\/forwards/, icon: '@tui.signpost', label: 'tunnel.ports' },
  { path: '/subnets', covers: /^\/subnets/, icon: '@tui.network', label: 'tunnel.subnets' },
  { path: '/settings', covers: /^\/settings/, icon: '@tui.settings', label: 'tunnel.settings' },
] as const

/** The frame of the tunnel's pages. What keeps the tunnel from working stands above each. */
@Component({
  selector: 'croft-tunnel-shell',
  imports: [Frame, Problem],
  template: `
    <croft-frame [sections]="sections()" [notice]="state.connected() ? null : t('tunnel.lost')">
      @for (problem of state.problems(); track $index) {
        <croft-problem [error]="problem.message" />
      }
    </croft-frame>
  `,
  styles: `
    :host {
      display: block;
    }
    croft-problem {
      margin-block-end: 1rem;
    }
  `,
})
export class TunnelShell {
  protected readonly t = t
  protected readonly state = inject(TunnelState)
  protected readonly sections = computed(() =>
    SECTIONS.map((section) => ({ ...section, label: t(section.label) })),
  )
}
