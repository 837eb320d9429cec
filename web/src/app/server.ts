import type { Routes } from '@angular/router'
import { State } from './api/state.ts'
import type { WebInterface } from './launch.ts'
import { during } from './session/guard.ts'

const routes: Routes = [
  {
    path: '',
    canMatch: [during('signed-in')],
    loadChildren: () => import('./shell/routes.ts'),
  },
  { path: '**', canMatch: [during('setup')], loadComponent: () => import('./setup/wizard.ts') },
  { path: '**', canMatch: [during('signed-out')], loadComponent: () => import('./login/login.ts') },
  {
    path: '**',
    canMatch: [during('not-running')],
    loadComponent: () => import('./startup/startup.ts'),
  },
  {
    path: '**',
    canMatch: [during('insecure')],
    loadComponent: () => import('./trust/insecure.ts'),
  },
]

export const server: WebInterface = { state: State, routes }
