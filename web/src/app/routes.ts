import type { Routes } from '@angular/router'
import { during } from './session/guard.ts'

/** The session's phase chooses the page, and the address stays: a link works after signing in. */
export const routes: Routes = [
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
