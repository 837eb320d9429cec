import type { Routes } from '@angular/router'
import { Browse } from './browse.ts'
import { Marketplace } from './marketplace.ts'

export default [
  {
    path: '',
    component: Marketplace,
    children: [
      { path: '', pathMatch: 'full', component: Browse },
      { path: 'sideload', loadComponent: () => import('./sideload-page.ts') },
      { path: ':id', loadComponent: () => import('./listing-page.ts') },
    ],
  },
] satisfies Routes
