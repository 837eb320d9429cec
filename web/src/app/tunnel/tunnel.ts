import type { Routes } from '@angular/router'
import type { WebInterface } from '../launch.ts'
import { during } from '../session/guard.ts'
import { DevicesPage } from './devices/devices-page.ts'
import { FirstRun } from './first-run.ts'
import { ForwardsPage } from './forwards/forwards-page.ts'
import { TunnelLogin } from './login.ts'
import { SettingsPage } from './settings/settings-page.ts'
import { TunnelShell } from './shell.ts'
import { TunnelState } from './state.ts'
import { SubnetsPage } from './subnets/subnets-page.ts'
import { Waiting } from './waiting.ts'

// No route is lazy: each further entry would cut the code that the server's pages share with these
// into more files, and add to the server's first load.
const routes: Routes = [
  {
    path: '',
    canMatch: [during('signed-in')],
    component: TunnelShell,
    children: [
      { path: '', pathMatch: 'full', component: DevicesPage },
      { path: 'forwards', component: ForwardsPage },
      { path: 'subnets', component: SubnetsPage },
      { path: 'settings', component: SettingsPage },
      { path: '**', redirectTo: '' },
    ],
  },
  { path: '**', canMatch: [during('setup')], component: FirstRun },
  { path: '**', canMatch: [during('signed-out')], component: TunnelLogin },
  { path: '**', component: Waiting },
]

export const tunnel: WebInterface = { state: TunnelState, routes }
