import type { Routes } from '@angular/router'
import { ServicePage } from './service-page.ts'

export default [
  {
    path: '',
    component: ServicePage,
    children: [
      { path: '', pathMatch: 'full', loadComponent: () => import('./overview/overview.ts') },
      { path: 'instructions', loadComponent: () => import('./instructions/instructions.ts') },
      { path: 'actions', loadComponent: () => import('./actions/actions-tab.ts') },
      { path: 'network', loadComponent: () => import('./network/network-tab.ts') },
      { path: 'logs', loadComponent: () => import('./logs/logs-tab.ts') },
      { path: 'resources', loadComponent: () => import('./resources/resources-tab.ts') },
      { path: 'terminal', loadComponent: () => import('./terminal/terminal-tab.ts') },
    ],
  },
] satisfies Routes
