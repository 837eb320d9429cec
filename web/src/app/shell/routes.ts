import type { Routes } from '@angular/router'
import { Shell } from './shell.ts'

export default [
  { path: 'restore', loadComponent: () => import('../recovery/recovery.ts') },
  {
    path: '',
    component: Shell,
    children: [
      { path: '', pathMatch: 'full', loadComponent: () => import('../home/home.ts') },
      { path: 'services/:id', loadChildren: () => import('../service/routes.ts') },
      { path: 'marketplace', loadChildren: () => import('../marketplace/routes.ts') },
      { path: 'backups', loadChildren: () => import('../backups/routes.ts') },
      { path: 'notifications', loadComponent: () => import('../notifications/notifications.ts') },
      { path: 'system', loadChildren: () => import('../system/routes.ts') },
      { path: '**', loadComponent: () => import('./not-found.ts') },
    ],
  },
] satisfies Routes
