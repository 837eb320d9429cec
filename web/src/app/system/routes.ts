import type { Routes } from '@angular/router'
import { System } from './system.ts'

export default [{ path: '', component: System, children: [] }] satisfies Routes
