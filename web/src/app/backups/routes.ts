import type { Routes } from '@angular/router'
import { Frame } from './frame.ts'

export default [
  {
    path: '',
    component: Frame,
    children: [
      { path: '', pathMatch: 'full', loadComponent: () => import('./overview/overview.ts') },
      { path: 'points', loadComponent: () => import('./points/points-tab.ts') },
      { path: 'targets', loadComponent: () => import('./targets/targets-tab.ts') },
      { path: 'schedules', loadComponent: () => import('./schedules/schedules-tab.ts') },
      { path: 'history', loadComponent: () => import('./jobs/history-tab.ts') },
    ],
  },
] satisfies Routes
