import type { Routes } from '@angular/router'
import { System } from './system.ts'

export default [
  {
    path: '',
    component: System,
    children: [
      { path: '', pathMatch: 'full', loadComponent: () => import('./overview/overview.ts') },
      { path: 'general', loadComponent: () => import('./general/general.ts') },
      { path: 'network', loadComponent: () => import('./network/network.ts') },
      { path: 'security', loadComponent: () => import('./security/security.ts') },
      { path: 'mail', loadComponent: () => import('./mail/mail.ts') },
      { path: 'diagnostics', loadComponent: () => import('./diagnostics/diagnostics.ts') },
      { path: 'logs', loadComponent: () => import('./logs/server-logs.ts') },
    ],
  },
] satisfies Routes
