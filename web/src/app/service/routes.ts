import type { Routes } from '@angular/router'
import { ServicePage } from './service-page.ts'

export default [{ path: '', component: ServicePage, children: [] }] satisfies Routes
