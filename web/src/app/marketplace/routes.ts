import type { Routes } from '@angular/router'
import { Browse } from './browse.ts'
import { Marketplace } from './marketplace.ts'

export default [
  {
    path: '',
    component: Marketplace,
    children: [
      { path: '', pathMatch: 'full', component: Browse },
      // Of two parts, so that it is no package's id.
      { path: 'from/file', loadComponent: () => import('./sideload-page.ts') },
      { path: ':id', loadComponent: () => import('./listing-page.ts') },
    ],
  },
] satisfies Routes
